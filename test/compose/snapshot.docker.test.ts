import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Pair } from '../../src/targets/pair.js';
import { startPair } from '../../src/engine/start-pair.js';
import { describeWithDocker, docker } from '../support/docker.js';
import { failureOf, reset, startOptions } from '../targets/support.js';
import { buildImage, composeTarget, containerOf, folderWith, heldBy, imageOf, NOTHING } from './support.js';

const SEED = `
CREATE TABLE audit (note text);
INSERT INTO authors (name) VALUES ('Zoë 🦊'), (NULL), ('deleted');
DELETE FROM authors WHERE id = 3;
INSERT INTO books (author, pages) VALUES (1, 100);`;

const FILES = {
  'postgres/seed.sql': `
CREATE TABLE authors (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name text);
CREATE TABLE books (id serial PRIMARY KEY, author int REFERENCES authors ON DELETE CASCADE, pages int,
  sheets int GENERATED ALWAYS AS (pages / 2) STORED);
CREATE SEQUENCE tickets START 500 CACHE 20;
${SEED}
CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO audit VALUES (''added''); RETURN NEW; END';
CREATE TRIGGER noted AFTER INSERT ON authors FOR EACH ROW EXECUTE FUNCTION note();
CREATE DATABASE "second one";
\\connect "second one"
CREATE TABLE "Odd Name" AS SELECT 1 AS "select";`,
  'mariadb/seed.sql': `
SET NAMES utf8mb4;
CREATE TABLE authors (id int AUTO_INCREMENT PRIMARY KEY, name text) CHARACTER SET utf8mb4;
CREATE TABLE books (id int AUTO_INCREMENT PRIMARY KEY, author int REFERENCES authors (id) ON DELETE CASCADE, pages int,
  sheets int AS (pages / 2) STORED);
CREATE SEQUENCE tickets START WITH 500;
${SEED}
DELIMITER //
CREATE TRIGGER noted AFTER INSERT ON authors FOR EACH ROW BEGIN INSERT INTO audit VALUES ('added'); END //
DELIMITER ;
CREATE DATABASE \`second one\`;
CREATE TABLE \`second one\`.\`Odd Name\` AS SELECT 1 AS \`select\`;`,
  'redis.conf': 'port 6400\nprotected-mode no\n',
  'compose.yml': `
services:
  app-model: { image: "${imageOf('one')}", expose: [7070], depends_on: [postgres], environment: { CACHE: "redis://redis" } }
  app-tested: { image: "${imageOf('one')}", expose: [7070], depends_on: { mariadb: { condition: service_healthy } } }
  postgres:
    image: postgres:15
    environment: { POSTGRES_USER: shop, POSTGRES_PASSWORD: secret }
    volumes: ["./postgres:/docker-entrypoint-initdb.d"]
  mariadb:
    image: mariadb:10.11
    environment: { MYSQL_RANDOM_ROOT_PASSWORD: "1", MYSQL_DATABASE: shop, MYSQL_USER: shop, MYSQL_PASSWORD: secret }
    volumes: ["./mariadb:/docker-entrypoint-initdb.d"]
    tmpfs: [/var/lib/mysql]
    healthcheck: { test: mariadb-admin ping --silent, interval: 1h }
  redis:
    image: redis:7.0
    command: sh -c 'exec redis-server /etc/redis.conf --requirepass "$$SECRET"'
    environment: { SECRET: open-sesame }
    volumes: ["./redis.conf:/etc/redis.conf"]
`,
};

const CLIENTS = {
  postgres: 'psql -XqAt -F "\t" -U shop',
  mariadb: 'MYSQL_PWD=$MYSQL_ROOT_PASSWORD mariadb -BNn --skip-reconnect --default-character-set=utf8mb4 shop',
  redis: 'REDISCLI_AUTH=open-sesame redis-cli -p 6400 --raw',
};

/** One connection that stays open, as an application's does. It answers with the lines that the commands print. */
function connect(service: keyof typeof CLIENTS) {
  const client = spawn('docker', ['exec', '-i', containerOf(service), 'sh', '-c', `${CLIENTS[service]} 2>&1`]);
  const output = createInterface(client.stdout)[Symbol.asyncIterator]();
  client.stdin.on('error', () => {});
  return async (commands: string) => {
    client.stdin.write(`${commands}\n${service === 'redis' ? 'ECHO end' : "SELECT 'end';"}\n`);
    const lines: string[] = [];
    for (let line = await output.next(); line.value !== 'end'; line = await output.next()) {
      if (line.done) throw new Error(`The connection ended after: ${lines.join('\n')}`);
      lines.push(line.value);
    }
    return lines;
  };
}

const CONTENTS = `SELECT id, coalesce(name, 'no name') FROM authors; SELECT * FROM books; SELECT count(*) FROM audit;`;
const SEEDED = ['1\tZoë 🦊', '2\tno name', '1\t1\t100\t50', '0'];
const KEYS = 'GET greeting\nHGET user name\nDBSIZE\nSELECT 3\nLRANGE queue 0 -1\nSELECT 0';

describeWithDocker('the snapshot reset', () => {
  let folder: string;
  let pair: Pair;
  let restore: () => Promise<void>;
  let redis: ReturnType<typeof connect>;

  beforeAll(async () => {
    buildImage('one');
    folder = folderWith(FILES, mkdtempSync(join(tmpdir(), 'prop-diff-test-')));
    pair = await startPair(composeTarget({ files: [join(folder, 'compose.yml')] }), startOptions());
    redis = connect('redis');
    await redis('SET greeting "héllo \\"you\\""\nHSET user name a\nSET "\\xff\\x00 \\n" 1 EX 9000');
    await redis('SELECT 3\nRPUSH queue x y\nSELECT 0');
    restore = await pair.prepareReset({ kind: 'snapshot' });
  });
  afterAll(async () => {
    await pair?.stop();
    rmSync(folder, { recursive: true });
  });

  it('is chosen with no configuration, before the dearer resets', () => {
    const kinds = pair.automaticResets.map((actions) => actions.map(({ kind }) => kind).join('+'));
    expect(kinds).toEqual(['snapshot', 'snapshot+restart', 'recreate']);
  });

  describe.each([
    {
      service: 'postgres',
      ticket: "SELECT nextval('tickets');",
      other: '\\connect "second one"',
      table: '"Odd Name"',
    },
    { service: 'mariadb', ticket: 'SELECT NEXTVAL(tickets);', other: 'USE `second one`;', table: '`Odd Name`' },
  ] as const)('of $service', ({ service, ticket, other, table }) => {
    let sql: ReturnType<typeof connect>;
    beforeAll(() => void (sql = connect(service)));

    it.each([
      "INSERT INTO authors (name) VALUES ('new');",
      "UPDATE authors SET name = 'named' WHERE id = 2;",
      'UPDATE books SET pages = 8;',
      'DELETE FROM authors;',
    ])('brings the seed data back under an open connection after %s', async (write) => {
      expect(await sql(write)).toEqual([]);
      expect(await sql(CONTENTS)).not.toEqual(SEEDED);
      await restore();
      expect(await sql(CONTENTS)).toEqual(SEEDED);
    });

    it('hands out the same ids after each reset, and keeps the triggers', async () => {
      const add = `INSERT INTO authors (name) VALUES ('new') RETURNING id; ${ticket} SELECT * FROM audit;`;
      for (let round = 0; round < 3; round++) {
        expect(await sql(add)).toEqual(['4', '500', 'added']);
        await restore();
      }
    });

    it('restores every database of the server', async () => {
      const second = connect(service);
      expect(await second(`${other}\nDELETE FROM ${table}; SELECT count(*) FROM ${table};`)).toEqual(['0']);
      await restore();
      expect(await second(`SELECT * FROM ${table};`)).toEqual(['1']);
    });

    it('empties a table that was made after the snapshot', async () => {
      await sql('CREATE TABLE late (n int); INSERT INTO late VALUES (1);');
      await restore();
      expect(await sql('SELECT count(*) FROM late;')).toEqual(['0']);
    });

    it('ends a transaction that was left open and stands in its way', async () => {
      await sql('UPDATE books SET pages = 8;');
      await connect(service)('BEGIN; UPDATE books SET pages = 10;');
      await restore();
      expect(await sql(CONTENTS)).toEqual(SEEDED);
    });
  });

  it('brings back the keys of every Redis database, with their types and expiry', async () => {
    await redis('DEL greeting\nHSET user name b\nPERSIST "\\xff\\x00 \\n"\nSET more 1\nSELECT 3\nLPOP queue\nSELECT 0');
    await restore();
    expect(await redis(KEYS)).toEqual(['héllo "you"', 'a', '3', 'OK', 'x', 'y', 'OK']);
    expect(Number(await redis('TTL "\\xff\\x00 \\n"'))).toBeGreaterThan(0);
  });

  it('says which database cannot be restored', async () => {
    await connect('postgres')('DROP TABLE books;');
    const { title, detail } = await failureOf(restore());
    expect(title).toBe('The snapshot of the service postgres on the model side could not be restored');
    expect(detail).toContain('the table public.books was dropped after the snapshot');
  });

  it('works again after a recreate', async () => {
    await reset(pair, { kind: 'recreate' });
    const clients = [connect('postgres'), connect('mariadb')];
    await Promise.all(clients.map((sql) => sql('DELETE FROM authors;')));
    await restore();
    expect(await Promise.all(clients.map((sql) => sql(CONTENTS)))).toEqual([SEEDED, SEEDED]);
  });

  it("leaves nothing behind, not even the images' anonymous volumes", async () => {
    const mounts = docker('inspect', '--format', '{{range .Mounts}}{{.Name}} {{end}}', ...heldBy().containers);
    const volumes = mounts.split(/\s+/);
    expect(volumes).toHaveLength(2);
    await pair.stop();
    expect(heldBy()).toEqual(NOTHING);
    expect(volumes.filter((name) => docker('volume', 'ls', '--quiet').includes(name))).toEqual([]);
  });
});
