import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parseYaml } from '../../src/files/yaml.js';
import { PropDiffError } from '../../src/errors.js';
import { ROOT } from '../support/cli.js';
import { editorSchema } from './editor-schema.js';
import { load, ONE_ENDPOINT } from './support.js';

const FILE = join(ROOT, 'schema/prop-diff.schema.json');
const validate = new Ajv({ strictTypes: false }).compile(editorSchema());

test('the published schema is current (npx vitest run test/spec/editor-schema -u rewrites it)', async () => {
  await expect(`${JSON.stringify(editorSchema(), undefined, 2)}\n`).toMatchFileSnapshot(FILE);
});

test.each(['employees', 'json-server'])('the %s example fits it', (name) => {
  validate(parseYaml(readFileSync(join(ROOT, 'fixtures', name, 'prop-diff.yml'), 'utf8'), name).data);
  expect(validate.errors).toBeNull();
});

test.each([
  [true, 'version: 1\nx-shared: { a: 1 }\naccept:\ncompare: { ignore: }'],
  [true, 'endpoints: { a: { request: POST /a, x-note: 1, query: , body?: { type: admin, n: [1] } } }'],
  [true, 'endpoints: { a: { request: GET /a, weight: "${WEIGHT:-2}" } }'],
  [true, 'compare: { unordered: [$, { path: $.a, unless: [sort] }], timeTolerance: 2s, numberTolerance: 0.1 }'],
  [true, 'accept: [{ id: 123456, reason: 404, until: 2027-06-30 }, { status: { model: "200" }, reason: r }]'],
  [true, 'reset: { model: [{ http: POST /a }], tested: { exec: [a, b] } }'],
  [true, 'users: { a: { basic: { username: a, password: 1 } }, b: }'],
  [true, 'openapi: { served: /doc }\nendpoints: { a: }'],
  [false, 'version: 2'],
  [false, 'endpoint: {}'],
  [false, 'endpoints: [GET /a]'],
  [false, 'endpoints: { a: { request: GET /a, weight: -1 } }'],
  [false, 'endpoints: { a: { request: GET /a, qeury: {} } }'],
  [false, 'compare: { errorStatusOnly: 1 }'],
  [false, 'accept: [{ id: a }]'],
  [false, 'reset: snapshots'],
  [false, 'auth: { basic: { username: a } }'],
  [false, 'invalidShare: 2'],
  [false, 'readyPath: health'],
  [false, 'timeout: 30'],
])('the schema and the loader both say %s to %j', async (valid, text) => {
  const whole = /^endpoints:/m.test(text) ? text : `${text}\n${ONE_ENDPOINT}`;
  const loads = await load(whole).then(
    () => true,
    (error) => (error instanceof PropDiffError ? false : error),
  );
  expect({ loads, fits: validate(parseYaml(whole, 'spec').data) }).toEqual({ loads: valid, fits: valid });
});
