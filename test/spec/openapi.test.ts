import { describe, expect, test } from 'vitest';
import { loadServedSpec, loadSpec } from '../../src/spec/load.js';
import { atCaret, load, refusal, save } from './support.js';

const DOCUMENT = `openapi: 3.0.3
paths:
  /pets:
    post:
      operationId: addPet
      parameters: [{ name: dry, in: query, schema: { type: boolean } }]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              required: [name]
              properties: { name: { type: string, maxLength: 9 }, age: { type: integer }, kind: { type: string } }
      responses:
        201:
          content: { application/json: { schema: { properties: { id: { type: integer } } } } }
  /pets/{id}:
    get:
      operationId: getPet
      parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
      responses: { 200: { description: A pet. } }
`;

const refined = (text: string) => load(`openapi: api/doc.yaml\n${text}`, { files: { 'api/doc.yaml': DOCUMENT } });
const serving = (at: string) => async (path: string) => (path === at ? DOCUMENT : '<!doctype html><p>a: b: c');

test('a document is a spec on its own, with its links inferred', async () => {
  const { endpoints, users } = await loadSpec(save({ 'doc.yaml': DOCUMENT }));
  expect(endpoints.map((it) => it.name)).toEqual(['addPet', 'getPet']);
  expect(endpoints[1]!.parameters[0]!.value).toMatchObject({ kind: 'from', pool: endpoints[0]!.captures[0]!.pool });
  expect(users.map((it) => it.name)).toEqual(['default']);
});

describe('entries refine operations', () => {
  test('only the fields that they name change', async () => {
    const { endpoints } = await refined(`endpoints:
  addPet: { weight: 4, body: { name: { unique: true }, kind: { enum: [cat] }, extra?: 1 } }
  ping: GET /ping`);
    expect(endpoints.map((it) => it.name)).toEqual(['addPet', 'getPet', 'ping']);
    expect(endpoints[0]).toMatchObject({ weight: 4, parameters: [{ name: 'dry', required: false }] });
    expect(endpoints[0]!.body!.value).toMatchObject({
      properties: [
        { name: 'name', required: true, value: { kind: 'string', maxLength: 9, unique: true } },
        { name: 'age', required: false, value: { kind: 'number' } },
        { name: 'kind', required: true, value: { kind: 'const', value: 'cat' } },
        { name: 'extra', required: false },
      ],
    });
  });

  test('a written link wins over inference, and keeps the imported shape', async () => {
    const { endpoints } = await refined(`endpoints:
  addPet: { capture: { pet: $.key } }
  getPet: { path: { id: { from: pet } } }`);
    expect(endpoints[1]!.parameters[0]!.value).toMatchObject({ pool: 'pet', fallback: { kind: 'number' } });
  });

  test('global rules reach imported operations', async () => {
    const { endpoints } = await refined('compare: { ignore: $.a }');
    expect(endpoints.map((it) => it.rules.ignore[0]!.path)).toEqual([['a'], ['a']]);
  });

  test('a misspelt operation is refused', async () => {
    const error = await refusal(refined('endpoints: { addPets: { weight: 2 } }'));
    expect(error.next).toBe('Did you mean "addPet"?');
    expect(atCaret(error)).toMatch(/^addPets/);
  });
});

describe('a served document', () => {
  test('waits for the model', async () => {
    expect(await load('openapi: served')).toMatchObject({ needsServedDocument: true, endpoints: [] });
  });

  test('is found among pages that are no document', async () => {
    const fetchText = serving('/v3/api-docs');
    expect((await load('openapi: served', { fetchText })).endpoints).toHaveLength(2);
    expect((await loadServedSpec(fetchText))?.endpoints).toHaveLength(2);
  });

  test('at an unusual path must be named', async () => {
    const fetchText = serving('/odd');
    expect(await loadServedSpec(fetchText)).toBeUndefined();
    expect((await refusal(load('openapi: served', { fetchText }))).next).toContain('{ served: /path }');
    expect((await load('openapi: { served: /odd }', { fetchText })).endpoints).toHaveLength(2);
  });
});
