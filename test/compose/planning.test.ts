import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { ComposeModel, Service } from '../../src/compose/model.js';
import { useOf } from '../../src/compose/plan/bind-mounts.js';
import { checkIsolation } from '../../src/compose/plan/check-isolation.js';
import { isolate } from '../../src/compose/plan/isolate.js';
import { checkOutsideDatabases } from '../../src/compose/plan/outside-database.js';
import { overrideImage } from '../../src/compose/plan/override-image.js';
import { modelOfImages, splitSides } from '../../src/compose/plan/split-sides.js';
import { mapSides } from '../../src/sides.js';
import type { ComposeTarget } from '../../src/targets/pair.js';
import { failureOf } from '../targets/support.js';
import { composeTarget, folderWith } from './support.js';

const needs = (...names: string[]) => ({
  depends_on: Object.fromEntries(names.map((name) => [name, { condition: 'service_started' }])),
});
const bind = (source: string, target: string, readOnly = false) => ({
  type: 'bind',
  source,
  target,
  read_only: readOnly,
});

function split(services: ComposeModel['services'], target: Partial<ComposeTarget> = {}) {
  const warnings: string[] = [];
  const sides = splitSides({ services }, composeTarget({ files: ['compose.yml'], ...target }), (text) =>
    warnings.push(text),
  );
  return { sides, warnings, ...mapSides((side) => Object.keys(sides[side].model.services).sort()) };
}

describe('which services a side runs', () => {
  it('follows depends_on, URLs and host variables, and gives a job to the side whose database it fills', () => {
    const { model, tested, warnings } = split({
      'app-model': { environment: { DATABASE_URL: 'postgres://user:password@old/shop' } },
      'app-tested': { ...needs('new'), environment: { CACHE_HOST: 'team-cache' } },
      old: {},
      new: {},
      cache: { container_name: 'team-cache' },
      seed: { command: ['psql', '-h', 'old'] },
    });
    expect([model, tested, warnings]).toEqual([['app-model', 'old', 'seed'], ['app-tested', 'cache', 'new'], []]);
  });

  it('copies a service that both are wired to, and says so', () => {
    const target = { services: { model: 'v1', tested: 'v2' } };
    const { model, tested, warnings } = split({ v1: needs('db'), v2: needs('db'), db: {} }, target);
    expect([model, tested]).toEqual([
      ['db', 'v1'],
      ['db', 'v2'],
    ]);
    expect(warnings).toEqual([expect.stringContaining('Both sides are wired to db')]);
  });

  it('keeps workers, and leaves out proxies, admin pages, Docker tools and what is scaled to 0', () => {
    const services = {
      api: { image: 'api', ...needs('db') },
      db: {},
      worker: { image: 'api', ...needs('db') },
      proxy: { ports: [{ target: 80 }], ...needs('api') },
      admin: { image: 'dpage/pgadmin4:8', ...needs('db') },
      updater: { volumes: [bind('/engine/docker.sock', '/engine/docker.sock')] },
      spare: { scale: 0 },
    };
    expect(split(services, { service: 'api' }).tested).toEqual(['api', 'db', 'worker']);
  });

  it('suggests --service for an ordinary file', async () => {
    const failure = await failureOf(() => split({ db: {}, shop: { ports: [{ target: 80 }], ...needs('db') } }));
    expect(failure.title).toBe('compose.yml has no service named app-model or app-tested');
    expect(failure.next).toContain('--service shop');
  });

  it('needs both images when there is no file', async () => {
    const failure = await failureOf(() => modelOfImages(composeTarget({ images: { model: 'api:1' } })));
    expect(failure.title).toBe('Without a Compose file, both images are needed');
  });
});

it('gives an image to the application and its jobs on one side, and drops the source mounted over it', () => {
  const context = folderWith({ 'src/main.py': '' });
  const app = { build: { context }, volumes: [bind(join(context, 'src'), '/app')] };
  const { sides, warnings } = split(
    { api: app, migrate: { build: { context } }, db: { image: 'db' } },
    { service: 'api' },
  );
  overrideImage(sides.tested, 'api:2', true, (text) => warnings.push(text));
  expect(sides.tested.model.services).toEqual({
    api: { image: 'api:2', volumes: [] },
    migrate: { image: 'api:2' },
    db: { image: 'db' },
  });
  expect(sides.model.model.services.api).toEqual(app);
  expect(warnings).toEqual([expect.stringContaining('would hide the code of the image given')]);
});

it.each([
  ['pg', '/var/lib/postgresql/data', 'pg/PG_VERSION', 'data'],
  ['uploads', '/app/uploads', 'uploads/avatar.png', 'data'],
  ['shop.sqlite', '/app/shop.sqlite', 'shop.sqlite', 'data'],
  ['absent', '/app/anything', 'other', 'data'],
  ['db', '/docker-entrypoint-initdb.d', 'db/init.sql', 'settings'],
  ['db', '/flyway/sql', 'db/V1__init.sql', 'settings'],
  ['app.yml', '/app/app.yml', 'app.yml', 'settings'],
  ['api', '/app', 'api/src/main.go', 'code'],
  ['logs', '/app/logs', 'logs/app.log', 'scratch'],
])('judges ./%s at %s, with the file %s, as %s', (source, target, file, use) => {
  expect(useOf(bind(join(folderWith({ [file]: '' }), source), target))).toBe(use);
});

describe('what two copies cannot share', () => {
  const volume = { volumes: [{ type: 'volume', source: 'data', target: '/data' }] };

  it.each<[string, Service, Partial<ComposeModel>]>([
    ['the external volume live', volume, { volumes: { data: { external: true, name: 'live' } } }],
    ['the volume data, which is kept in /srv', volume, { volumes: { data: { driver_opts: { device: '/srv' } } } }],
    ['a writable bind mount of data, /absent at /data', { volumes: [bind('/absent', '/data')] }, {}],
    ['the external network edge', { networks: { edge: null } }, { networks: { edge: { external: true } } }],
    ['host networking', { network_mode: 'host' }, {}],
    ['a container outside the file (container:live)', { volumes_from: ['container:live'] }, {}],
    ["Docker's socket", { volumes: [bind('/engine/docker.sock', '/docker.sock', true)] }, {}],
  ])('refuses %s', async (what, db, rest) => {
    const { kind, title } = await failureOf(() => checkIsolation({ services: { db }, ...rest }));
    expect([kind, title]).toEqual(['usage', `The service db uses ${what}`]);
  });

  it('allows a named volume, and data that is only read', () => {
    const db = { volumes: [...volume.volumes, bind('/absent', '/fixtures', true)] };
    expect(() => checkIsolation({ services: { db }, volumes: { data: { name: 'fixed' } } })).not.toThrow();
  });

  it('refuses one outside database for both, but not one each', async () => {
    const using = (name: string) => ({ environment: { DATABASE_URL: `mysql://user:secret@db.example.test/${name}` } });
    const check = (tested: string) =>
      checkOutsideDatabases(split({ 'app-model': using('shop'), 'app-tested': using(tested) }).sides);
    const failure = await failureOf(() => check('shop'));
    expect(failure.title).toBe('Both sides would use one database outside the Compose file, at db.example.test');
    expect(failure.message).not.toContain('secret');
    expect(() => check('other')).not.toThrow();
  });
});

it("drops fixed addresses, the user's labels and endless restarts, and keeps logs out of the user's folder", () => {
  const labels = { ours: 'yes' };
  const api = {
    restart: 'always',
    labels: { 'traefik.enable': 'true' },
    environment: { DB: '172.28.0.5:5432' },
    volumes: [bind(folderWith({}), '/var/log/api')],
  };
  const db = { networks: { back: { ipv4_address: '172.28.0.5' } } };
  const isolated = isolate({ services: { api, db }, networks: { back: { name: 'team_back' } } }, 'copy', labels);
  expect(isolated.services.api).toMatchObject({ restart: 'on-failure', environment: { DB: 'db:5432' } });
  expect(isolated.services.api!.labels).toEqual(labels);
  expect(isolated.services.api!.volumes).toEqual([{ type: 'volume', target: '/var/log/api' }]);
  expect(isolated.services.db!.networks).toEqual({ back: { aliases: [] } });
  expect(isolated.networks).toEqual({ default: { labels }, back: { labels } });
});
