import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseDuration } from '../../src/duration.js';
import { load, refusal } from './support.js';

describe('compare', () => {
  const rulesOf = async (compare: string) => (await load(`compare: ${compare}`)).endpoints[0]!.rules;
  const everywhere = [{ any: 'depth' }, { any: 'child' }];

  test.each([
    ['{ unordered: ["$"] }', { unordered: [{ path: [] }] }],
    ['{ ignore: ["$.x"] }', { ignore: [{ path: ['x'] }] }],
    ['{ ignore: ["header:X-Trace"] }', { ignore: [], ignoreHeaders: [{ name: 'x-trace' }] }],
    [String.raw`{ ignore: ["$[*][\"a b\"]"] }`, { ignore: [{ path: [{ any: 'child' }, 'a b'] }] }],
    ['{ unordered: { path: $.items, unless: sort } }', { unordered: [{ path: ['items'], unless: ['sort'] }] }],
    ['{ numberTolerance: 0.01 }', { numberTolerance: [{ path: everywhere, absolute: 0.01 }] }],
    ['{ numberTolerance: [{ path: $.a, relative: 0.1 }] }', { numberTolerance: [{ path: ['a'], relative: 0.1 }] }],
    ['{ timeTolerance: { path: $.at, within: 2s } }', { timeTolerance: [{ path: ['at'], ms: 2000 }] }],
    ['{ errorStatusOnly: true, settle: 500ms }', { errorStatusOnly: true, settleMs: 500 }],
    ['{ ignore: , settle: 0 }', { ignore: [], settleMs: 0 }],
  ])('%s', async (written, expected) => {
    expect(await rulesOf(written)).toMatchObject(expected);
  });

  test("an endpoint's lists add to the global ones, and its settings replace them", async () => {
    const { endpoints, source } = await load(`compare: { ignore: $.a, settle: 1s }
endpoints:
  own: { request: GET /a, compare: { ignore: $.b, settle: 2s } }
  plain: GET /b`);
    const [a, b] = [`ignore $.a (${source}:1)`, `ignore $.b (${source}:3)`];
    expect(endpoints.map(({ rules }) => [rules.ignore.map((it) => it.label), rules.settleMs])).toEqual([
      [[a, b], 2000],
      [[a], 1000],
    ]);
  });
});

test.each([
  ['{ id: some-id-1a2b3c, reason: "..." }', { id: 'some-id-1a2b3c', reason: '...' }],
  ['{ id: 12e345, reason: 404 }', { id: '12e345', reason: '404' }],
  ['{ id: a, reason: "It says ${PRICE}." }', { id: 'a', reason: 'It says ${PRICE}.' }],
  ['{ endpoint: ping, path: $.a, reason: r }', { endpoint: 'ping', path: ['a'], reason: 'r' }],
  ['{ path: "header:ETag", reason: r }', { header: 'etag', reason: 'r' }],
  ['{ path: status, reason: r }', { kind: 'status', reason: 'r' }],
  ['{ path: "line:3", reason: r }', { kind: 'body', reason: 'r' }],
  ['{ status: { model: 200, tested: "201" }, reason: r }', { status: { model: 200, tested: 201 }, reason: 'r' }],
  ['{ kind: order, reason: r, until: 2027-06-30 }', { kind: 'order', reason: 'r', until: '2027-06-30' }],
  ['{ id: a, reason: r, until: 2027/6/3 }', { id: 'a', reason: 'r', until: '2027-06-03' }],
])('accept %s', async (entry, expected) => {
  expect((await load(`accept:\n  - ${entry}`)).accept).toEqual([
    { ...expected, label: expect.stringMatching(/:2\)$/) },
  ]);
});

describe('reset', () => {
  const request = { method: 'POST', path: '/reset' };

  test.each([
    ['', undefined],
    ['snapshot', [{ kind: 'snapshot' }]],
    ['none', [{ kind: 'none' }]],
    ['{ recreate: true }', [{ kind: 'recreate' }]],
    ['{ http: post /reset }', [{ kind: 'http', request }]],
    ['{ http: { request: POST /reset, body: { a: 1 } } }', [{ kind: 'http', request: { ...request, body: { a: 1 } } }]],
    ['{ exec: [rm, -f, 1] }', [{ kind: 'exec', command: ['rm', '-f', '1'] }]],
    ['[{ exec: wipe, service: db }, restart]', [{ kind: 'exec', service: 'db', command: 'wipe' }, { kind: 'restart' }]],
    [
      '{ model: { http: POST /reset }, tested: { exec: wipe } }',
      [
        { kind: 'http', request, side: 'model' },
        { kind: 'exec', command: 'wipe', side: 'tested' },
      ],
    ],
  ])('%j', async (written, expected) => {
    expect((await load(`reset: ${written}`)).reset).toEqual(expected);
  });

  test("a command runs in the spec's folder, and its variables are left to the shell", async () => {
    const command = './wipe ${PROP_DIFF_URL} ${DB_PASSWORD}';
    const spec = await load(`reset: { command: "${command}" }`, { env: { DB_PASSWORD: 'a b;c' } });
    expect(spec.reset).toEqual([{ kind: 'command', command, cwd: dirname(spec.source) }]);
    expect(spec.secrets).toEqual({ DB_PASSWORD: 'a b;c' });
  });
});

test('settings of the run', async () => {
  const spec = await load('invalidShare: 0.25\ntimeout: 1m30s\nreadyPath: /health\nmaxSlowdown: 2');
  expect(spec).toMatchObject({ invalidShare: 0.25, timeoutMs: 90_000, readyPath: '/health', maxSlowdown: 2 });
});

test.each([
  ['500ms', 500],
  ['1.5s', 1500],
  ['1H 2m', 3_720_000],
  ['30', undefined],
  ['-1s', undefined],
  ['', undefined],
])('the duration %j', (text, ms) => {
  expect(parseDuration(text)).toBe(ms);
});

describe('module', () => {
  const withModule = (source: string, options = {}) =>
    load('module: ./hooks.mjs', { files: { 'hooks.mjs': source }, ...options });

  test("is joined with the caller's extension", async () => {
    const source = 'export default { peek() {}, invariants: { a: () => true } }';
    const { extension } = await withModule(source, { extension: { invariants: { b: () => true } } });
    expect(Object.keys(extension.invariants!)).toEqual(['a', 'b']);
    expect(extension.peek).toBeTypeOf('function');
  });

  test.each([
    ['export default { invariant: {} }', 'Did you mean "invariants"?'],
    ['export default { preconditions: { pong: () => true } }', 'Did you mean "ping"?'],
    ['export default { values: { a: 1 } }', 'is not a fast-check Arbitrary'],
    ['export default { peek: 1 }', '"peek" is not a function'],
    ['export const peek = () => {}', 'the default export is not an object'],
    ['throw new Error("no database")', 'failed to load: no database'],
  ])('%s is refused', async (source, words) => {
    expect((await refusal(withModule(source))).message).toContain(words);
  });
});
