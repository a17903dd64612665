import { describe, expect, test } from 'vitest';
import { parseYaml, readYamlFile } from '../../src/files/yaml.js';
import { ExactNumber } from '../../src/json/value.js';
import { loadSpec } from '../../src/spec/load.js';
import { atCaret, refusal, save } from '../spec/support.js';

const SPEC = `version: 1
endpoints:
  order:
    request: POST /orders
    body: { drink: { enum: [café, "5 €"] }, day: "2027-06-30" }
  reorder:
    request: PUT /orders
    body: { drink: { enum: [café, "5 €"] }, day: "2027-06-30" }
accept:
  - { status: { model: "200" }, reason: Agreed., until: "2027-06-30" }
`;

const OPENAPI = `openapi: 3.0.3
paths:
  /orders:
    post:
      parameters: [{ name: drink, in: query, schema: { enum: [café, "5 €"], example: "2027-06-30" } }]
      responses: { "201": { description: Made. } }
    put:
      parameters: [{ name: drink, in: query, schema: { enum: [café, "5 €"], example: "2027-06-30" } }]
      responses: { "201": { description: Made. } }
`;

const JSON_FILE = '{\n  "steps": [{ "drink": "café", "price": "5 €" }],\n  "id": 9007199254740993\n}\n';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const windows1252 = (text: string) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1');

const ENCODINGS: [string, (text: string) => string | Buffer][] = [
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['UTF-16 LE', (text) => utf16(`\uFEFF${text}`)],
  ['UTF-16 BE', (text) => utf16(`\uFEFF${text}`).swap16()],
  ['UTF-16 with no mark', utf16],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['Windows-1252', windows1252],
];

async function meaningOf(file: string) {
  const { endpoints, accept } = await loadSpec(file);
  return { endpoints, accept: accept.map(({ label, ...entry }) => entry) };
}

const dataOf = async (file: string) => (await readYamlFile(file)).data;

describe.each([
  ['a spec', SPEC, meaningOf],
  ['an OpenAPI document', OPENAPI, meaningOf],
  ['an OpenAPI document in JSON', JSON.stringify(parseYaml(OPENAPI, '').data, undefined, '\t'), meaningOf],
  ['a JSON file', JSON_FILE, dataOf],
])('%s', (_kind, text, read) => {
  test.each(ENCODINGS)('reads the same with %s', async (_form, encode) => {
    const clean = await read(save({ clean: text }));
    expect(JSON.stringify(clean)).toMatch(/café.*5 €/);
    expect(await read(save({ other: encode(text) }))).toEqual(clean);
  });

  test('reads the same from a path with spaces and accents', async () => {
    expect(await read(save({ 'mes données/50% #1 é.YML': text }))).toEqual(await read(save({ clean: text })));
  });
});

describe('ways to write YAML', () => {
  const unquoted = (text: string) => text.replace(/"([\d-]+)"/g, '$1');

  test.each([
    ['a spec with unquoted dates and status codes', SPEC, unquoted(SPEC)],
    ['a spec with lower-case methods', SPEC, SPEC.replace('POST', 'post').replace('PUT', 'Put')],
    [
      'a spec with anchors and merge keys',
      SPEC,
      SPEC.replace('  order:', '  order: &order').replace(/(PUT \/orders\n) +body.*/, '$1    <<: *order'),
    ],
    ['a spec with document markers', SPEC, `%YAML 1.2\n---\n${SPEC}...\n`],
    ['a document with unquoted dates and status codes', OPENAPI, unquoted(OPENAPI)],
    ['a document with upper-case methods', OPENAPI, OPENAPI.replace('post:', 'POST:')],
    [
      'a document with anchors and merge keys',
      OPENAPI,
      OPENAPI.replace('post:', 'post: &post').replace(/put:[^]*/, 'put: { <<: [*post] }\n'),
    ],
  ])('%s', async (_form, clean, other) => {
    expect(other).not.toBe(clean);
    expect(await meaningOf(save({ other }))).toEqual(await meaningOf(save({ clean })));
  });

  test('a spec finds its document and module in a folder with spaces and accents', async () => {
    const file = save({
      'mes données/spec.yml': 'openapi: mon api.yaml\nmodule: crochets é.mjs',
      'mes données/mon api.yaml': OPENAPI,
      'mes données/crochets é.mjs': 'export default { peek() {} }',
    });
    expect(await loadSpec(file)).toMatchObject({ endpoints: { length: 2 }, extension: { peek: expect.any(Function) } });
  });

  test.each([
    ['[no, on, 01234, 1_000, 12:30, 1.2.3]', ['no', 'on', '01234', '1_000', '12:30', '1.2.3']],
    ['[True, ~, 0x10, +.5, 1e3, !!str 1]', [true, null, 16, 0.5, 1000, '1']],
    ['9007199254740993', new ExactNumber('9007199254740993')],
    ['{ 1.10: a, null: b }', { '1.10': 'a', null: 'b' }],
    ['a: [\n  1,\n]\nb: |\n  ]\n', { a: [1], b: ']\n' }],
    ['a: !reset []', { a: [] }],
    ['{"a": [1,],}', { a: [1] }],
  ])('%j', (text, data) => {
    expect(parseYaml(text, 'file').data).toEqual(data);
  });
});

describe('a legacy code page is a guess', () => {
  test.each([SPEC, OPENAPI])('so it gets a warning with the line', async (text) => {
    const file = save({ legacy: windows1252(text) });
    expect((await loadSpec(file)).warnings).toEqual([expect.stringContaining(`${file}:5: not UTF-8`)]);
  });

  test('that leaves the rest of a UTF-8 file alone, and is not misled by bytes that happen to be UTF-8', async () => {
    const stray = Buffer.concat([Buffer.from('\uFEFF[é, 日本, '), windows1252('ë]')]);
    expect(await dataOf(save({ stray }))).toEqual(['é', '日本', 'ë']);
    expect(await dataOf(save({ legacy: windows1252('«süß»') }))).toBe('«süß»');
  });

  test('and is named when the text then fails to parse', async () => {
    const shiftJis = Buffer.from('{"a": "\x95\x5C"}', 'latin1');
    expect((await refusal(readYamlFile(save({ shiftJis })))).next).toContain(':1: not UTF-8');
  });
});

test.each([
  ['a spec with a tab', SPEC.replace('    request: PUT', '\trequest: PUT'), 7, 'a tab is used for indentation'],
  ['a document with a tab', OPENAPI.replace('    put', '\tput'), 7, 'a tab is used for indentation'],
  ['a spec with a duplicate key', SPEC.replace('reorder', 'order'), 6, 'duplicate key "order", first on line 3'],
  ['a document with a duplicate key', OPENAPI.replace('put', 'post'), 7, 'duplicate key "post", first on line 4'],
  ['JSON with a duplicate key', JSON_FILE.replace('"id"', '"steps"'), 3, 'duplicate key "steps", first on line 2'],
  ['JSON that is cut short', JSON_FILE.slice(0, 20), 2, 'not valid YAML or JSON'],
  ['JSON with a comment', `// mine\n${JSON_FILE}`, 1, 'comments'],
  ['a Markdown fence', `\`\`\`yaml\n${SPEC}\`\`\`\n`, 1, 'a Markdown fence'],
  ['a no-break space after a key', SPEC.replace(' ', '\u00A0'), 1, 'a no-break space'],
  ['no-break spaces as indentation', 'a:\n\u00A0\u00A0b: 1\n', 2, 'a no-break space'],
  ['two documents', 'a: 1\n---\nb: 2\n', 3, 'a second YAML document'],
  ['an alias with no anchor', 'a: 1\nb: *c\n', 2, 'no anchor &c'],
  ['an alias inside its anchor', 'a: &a [*a]\n', 1, 'no anchor &a'],
])('%s is refused with the cause and the line', async (_form, text, line, words) => {
  const file = save({ file: text });
  const { title } = await refusal(loadSpec(file));
  expect(title).toContain(`${file}:${line}:`);
  expect(title).toContain(words);
});

test('the excerpt of minified JSON is short, with the caret in its place', async () => {
  const error = await refusal(readYamlFile(save({ file: `{"a":"${'x'.repeat(5000)}","a":1}` })));
  expect(error.detail!.length).toBeLessThan(300);
  expect(atCaret(error)).toBe('"a":1}');
});
