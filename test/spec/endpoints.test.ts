import { describe, expect, test } from 'vitest';
import { loadSpec } from '../../src/spec/load.js';
import { load, refusal } from './support.js';

const endpoint = async (...lines: string[]) =>
  (await load(`endpoints:\n  it:\n${lines.map((line) => `    ${line}\n`).join('')}`)).endpoints[0]!;

describe('the request line', () => {
  test.each([
    ['get /a', 'GET', '/a'],
    ['Delete /a/:id', 'DELETE', '/a/{id}'],
    ['GET /my files/café', 'GET', '/my files/café'],
    ['POST /a HTTP/1.1', 'POST', '/a'],
  ])('%s', async (line, method, path) => {
    expect(await endpoint(`request: ${line}`)).toMatchObject({ method, path, weight: 1 });
  });

  test('its query becomes parameters', async () => {
    expect((await endpoint('request: GET /a?v=2&q={text}')).parameters).toMatchObject([
      { in: 'query', name: 'v', value: { kind: 'const', value: '2' } },
      { in: 'query', name: 'q', value: { kind: 'string' } },
    ]);
  });
});

test('parameters have a place, a style, and may be optional', async () => {
  const { parameters } = await endpoint(
    'request: GET /a/{id}',
    'path: { id: { type: integer } }',
    'query: { filter?: { style: deepObject, value: { a: 1 } }, ids: { type: array, explode: false } }',
    'headers: { X-Tenant: t1 }',
    'cookies: { theme?: dark }',
  );
  expect(parameters.map((it) => [it.in, it.name, it.required, it.style, it.explode, it.value.kind])).toEqual([
    ['path', 'id', true, 'simple', false, 'number'],
    ['query', 'filter', false, 'deepObject', true, 'object'],
    ['query', 'ids', true, 'form', false, 'array'],
    ['headers', 'X-Tenant', true, 'simple', false, 'const'],
    ['cookies', 'theme', false, 'form', true, 'const'],
  ]);
});

test.each([
  [['body: { a: 1 }'], { encoding: 'json', mediaType: 'application/json', required: true }],
  [['body?: { a: 1 }'], { encoding: 'json', required: false }],
  [['body: { a: 1 }', 'contentType: form'], { encoding: 'form', mediaType: 'application/x-www-form-urlencoded' }],
  [['body: { a: { type: file } }'], { encoding: 'multipart', fields: { a: { file: true } } }],
  [['body: { type: file }'], { encoding: 'binary' }],
  [['body: { a: 1 }', 'contentType: xml', 'xmlRoot: pet'], { encoding: 'xml', xml: { name: 'pet' } }],
  [['body: a', 'headers: { Content-Type: text/csv }'], { encoding: 'text', mediaType: 'text/csv' }],
  [['body: { a: 1 }', 'contentType: application/merge-patch+json'], { encoding: 'json' }],
])('the body of %j', async (lines, expected) => {
  expect((await endpoint('request: POST /a', ...lines)).body).toMatchObject(expected);
});

describe('capture and from', () => {
  test.each([
    ['"$.items[*].id"', { in: 'body', path: ['items', { any: 'child' }, 'id'] }],
    ['header:ETag', { in: 'header', name: 'etag' }],
    ['location', { in: 'header', name: 'location', lastSegment: true }],
    ['request:$.body.name', { in: 'request', path: ['body', 'name'] }],
  ])('%s', async (written, source) => {
    const { captures } = await endpoint('request: POST /a', `capture: { key: ${written} }`);
    expect(captures).toEqual([{ pool: 'key', source, origin: 'spec' }]);
  });

  const create = 'endpoints:\n  create: { request: POST /items, capture: { item: $.id } }\n';
  const keyOf = async (text: string) => (await load(text)).endpoints[1]!.parameters[0]!.value;

  test('from keeps the shape beside it for unknown keys', async () => {
    const value = await keyOf(
      `${create}  get: { request: "GET /items/{id}", path: { id: { from: item, format: uuid } } }`,
    );
    expect(value).toEqual({ kind: 'from', pool: 'item', fallback: { kind: 'string', format: 'uuid' } });
  });

  test('a path parameter draws on the capture of its name', async () => {
    expect(await keyOf(`${create}  get: GET /other/{item}`)).toMatchObject({ kind: 'from', pool: 'item' });
  });

  test('a path parameter that nothing describes is linked by inference', async () => {
    const { endpoints } = await load('endpoints:\n  create: POST /items\n  get: GET /items/{id}');
    expect(endpoints[1]!.parameters[0]!.value).toMatchObject({ kind: 'from', pool: endpoints[0]!.captures[0]!.pool });
  });

  test('leaving out the only producer is worth a warning, unless the consumer goes too', async () => {
    const text = `${create}  get: { request: GET /a, query: { id: { from: item } } }\n  ping: GET /ping`;
    expect((await load(text, { exclude: ['create'] })).warnings).toEqual([expect.stringMatching(/"item".*:3\)$/)]);
    expect((await load(text, { exclude: ['create', 'get'] })).warnings).toEqual([]);
  });
});

describe('include and exclude', () => {
  const text = `endpoints:
  listUsers: { request: GET /users, tags: people }
  addUser: { request: POST /users, tags: [people] }
  admin: GET /admin
  purge: DELETE /admin/cache
  off: { request: GET /off, weight: 0 }
`;
  const names = async (more: string, options = {}) => (await load(text + more, options)).endpoints.map((it) => it.name);

  test.each([
    ['', ['listUsers', 'addUser', 'admin', 'purge']],
    ['include: people', ['listUsers', 'addUser']],
    ['include: ["*User*"]', ['listUsers', 'addUser']],
    ['include: [post /users, tag:people]\nexclude: get', ['addUser']],
    ['exclude: /admin/**', ['listUsers', 'addUser']],
    ['exclude: /admin/*', ['listUsers', 'addUser', 'admin']],
  ])('%j', async (more, expected) => {
    expect(await names(more)).toEqual(expected);
  });

  test('the options replace include and add to exclude', async () => {
    const options = { include: ['/admin/**', 'addUser'], exclude: ['POST'] };
    expect(await names('include: people\nexclude: purge', options)).toEqual(['admin']);
  });

  test('an endpoint named like a method is selected alone', async () => {
    expect(await names('  get: GET /one\ninclude: get')).toEqual(['get']);
  });

  test('a selector that matches nothing, or leaves nothing, is refused', async () => {
    const typo = await refusal(names('', { exclude: ['peple'] }));
    expect([typo.title, typo.next]).toEqual([expect.stringContaining('--exclude "peple"'), 'Did you mean "people"?']);
    expect((await refusal(names('exclude: "*"'))).title).toBe('No endpoint is left to call');
  });
});

describe('a spec given as an object', () => {
  test('may hold undefined and dates', async () => {
    const accept = [{ id: 'a', reason: 'r', until: new Date('2027-06-30') }];
    const spec = await loadSpec({ endpoints: { a: { request: 'POST /a', body: { b: undefined } } }, accept });
    expect(spec.endpoints[0]!.body!.value).toEqual({ kind: 'object', properties: [] });
    expect(spec.accept[0]!.until).toBe('2027-06-30');
  });

  test('is refused with a path in place of a line', async () => {
    const { title } = await refusal(loadSpec({ endpoints: { a: { request: 'GET /a', weight: -1 } } }));
    expect(title).toBe('the spec at $.endpoints.a.weight: "weight" must be 0 or more');
  });

  test('cannot hold a cycle or an arbitrary', async () => {
    const cycle: Record<string, unknown> = {};
    cycle.values = cycle;
    expect((await refusal(loadSpec(cycle))).title).toBe('The spec object is not JSON');
    const { integer } = await import('fast-check');
    expect((await refusal(loadSpec({ values: { a: integer() } }))).next).toContain('"extension"');
  });
});
