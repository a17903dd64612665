import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { replay, run } from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';
import { sendJson, serve } from '../support/server.js';

type Input = Record<string, string>;
type Routes = Record<string, (input: Input) => [status: number, body: unknown]>;

/** Serves routes that are made anew at each reset. Their input is the query and the JSON body together. */
function serveRoutes(create: () => Routes) {
  let routes = create();
  return serve(({ url }, response, body) => {
    const { pathname, searchParams } = new URL(url!, 'http://localhost');
    if (pathname === '/reset') routes = create();
    try {
      const input = { ...Object.fromEntries(searchParams), ...JSON.parse(String(body) || '{}') };
      sendJson(response, ...(routes[pathname]?.(input) ?? [pathname === '/reset' ? 200 : 404, {}]));
    } catch {
      sendJson(response, 400, {});
    }
  });
}

async function targetOf(model: () => Routes, tested: () => Routes) {
  return { modelUrl: await serveRoutes(model), testedUrl: await serveRoutes(tested), resetHttp: 'POST /reset' };
}

describe('an API with verbs for paths, refusals in a 200, and no response schemas', () => {
  let draws = 0;
  const answer = (code: number, result: unknown = null): [number, unknown] => [
    200,
    { code, msg: code ? 'refused' : 'ok', result, cost: (++draws * draws) % 7 },
  ];
  const service = (fault?: string) => (): Routes => {
    const [users, store] = [new Map<string, string>(), new Map<string, string>()];
    const names = new Set<string>();
    return {
      '/user/register': ({ name }) => {
        if (typeof name !== 'string' || names.size === names.add(name).size) return answer(1);
        users.set(`u${++draws}`, name);
        return answer(0, { uid: `u${draws}` });
      },
      '/user/get': ({ uid }) => (users.has(uid) ? answer(0, { name: users.get(uid) }) : answer(2)),
      '/user/remove': ({ uid }) => {
        if (fault !== 'name stays taken') names.delete(users.get(uid)!);
        return answer(users.delete(uid) ? 0 : 2);
      },
      '/kv/set': ({ key, value }) =>
        answer(store.set(key, fault === 'text is cut' ? String(value).slice(0, 255) : String(value)) && 0),
      '/kv/get': ({ key }) => (store.has(key) ? answer(0, { value: store.get(key) }) : answer(3)),
    };
  };
  const responses = { 200: { description: 'The envelope' } };
  const get = (name: string) => ({
    get: { parameters: [{ name, in: 'query', required: true, type: 'string' }], responses },
  });
  const post = (...names: string[]) => {
    const schema = { required: names, properties: Object.fromEntries(names.map((name) => [name, { type: 'string' }])) };
    return { post: { parameters: [{ name: 'body', in: 'body', required: true, schema }], responses } };
  };
  const paths = {
    '/user/register': post('name'),
    '/user/get': get('uid'),
    '/user/remove': post('uid'),
    '/kv/set': post('key', 'value'),
    '/kv/get': get('key'),
  };
  const search = async (model: () => Routes, tested: () => Routes) => {
    const spec = join(scratchFolder(), 'swagger.json');
    writeFileSync(spec, JSON.stringify({ swagger: '2.0', info: { title: 'Verbs', version: '1' }, paths }));
    return run({ ...(await targetOf(model, tested)), spec, seed: 1, maxCalls: 1200 });
  };

  it.each([
    ['name stays taken', ['/user/register', '/user/remove', '/user/register']],
    ['text is cut', ['/kv/set', '/kv/get']],
  ])('shows once that a %s, and replays as fixed without it', async (fault, proof) => {
    const { divergences } = await search(service(), service(fault));
    expect(divergences.map(({ steps }) => steps.map(({ request }) => request.path.split('?')[0]))).toEqual([proof]);
    expect(await replay({ ...(await targetOf(service(), service())), divergences })).toMatchObject([
      { outcome: 'fixed' },
    ]);
  });

  it('proves nothing when every call is refused', async () => {
    const lockedOut = () => Object.fromEntries(Object.keys(paths).map((path) => [path, () => answer(9)]));
    expect((await search(lockedOut, lockedOut)).verdict).toBe('inconclusive');
  });
});

describe('an API of time spans', () => {
  const time = { type: 'string', format: 'date-time' };
  const spec = { version: 1, endpoints: { book: { request: 'POST /bookings', body: { start: time, end: time } } } };
  const service = (clashes: (a: number[], b: number[]) => boolean) => (): Routes => {
    const booked: number[][] = [];
    return {
      '/bookings': ({ start, end }) => {
        const span = [Date.parse(start), Date.parse(end)];
        if (!(span[0] < span[1])) return [400, {}];
        return booked.some((other) => clashes(other, span)) ? [409, {}] : [201, { count: booked.push(span) }];
      },
    };
  };

  it('shows that spans which only touch now clash', async () => {
    const target = await targetOf(
      service((a, b) => a[0] < b[1] && b[0] < a[1]),
      service((a, b) => a[0] <= b[1] && b[0] <= a[1]),
    );
    const { divergences } = await run({ ...target, spec, seed: 1, maxCalls: 150, failFast: true });
    const [first, second] = divergences[0].steps.map(({ request }) => JSON.parse(request.body!));
    expect(divergences[0].steps).toHaveLength(2);
    expect(first.end === second.start || first.start === second.end).toBe(true);
  });
});
