import { describe, expect, test } from 'vitest';
import { loadSpec } from '../../src/spec/load.js';
import { atCaret, load, refusal, save, withBody } from './support.js';

/** The text under the caret, and words of the message. */
type Case = [written: string, culprit: string, words: string];

async function expectRefusal(text: string, culprit: string, words: string) {
  const error = await refusal(load(text));
  expect(error.message).toContain(words);
  expect(atCaret(error).slice(0, culprit.length)).toBe(culprit);
}

test('an error has the file, line, column, a caret and a suggestion', async () => {
  const file = save({ 'spec.yml': 'version: 1\nendpoints:\n  list:\n    request: GET /a\n    qeury: { a: 1 }\n' });
  expect((await refusal(loadSpec(file))).message.split('\n')).toEqual([
    `${file}:5:5: unknown key "qeury"`,
    '5 |     qeury: { a: 1 }',
    '  |     ^',
    'Did you mean "query"?',
  ]);
});

describe('slips in a value', () => {
  test.each<Case>([
    ['{ type: strng }', 'strng', 'Did you mean "string"?'],
    ['{ type: uuid }', 'uuid', 'type: string, format: uuid'],
    ['{ type: text, maxLength: 5 }', 'text', 'unknown type "text"'],
    ['{ tpye: string }', 'tpye', 'Did you mean "type"?'],
    ['{ maxLenght: 5 }', 'maxLenght', 'Did you mean "maxLength"?'],
    ['{ type: array, max: 5 }', 'max', 'Did you mean "maxItems"?'],
    ['{ type: string, minimum: 5 }', 'minimum', 'Did you mean "minLength"?'],
    ['{ type: string, format: emial }', 'emial', 'Did you mean "email"?'],
    ['{ type: string, optional: true }', 'optional', '"name?"'],
    ['{ type: string, not: {} }', 'not', 'does not support'],
    ['{ type: string, name: a }', 'name', 'under "properties"'],
    ['{ name: string }', 'string', 'Write { type: string }'],
    ['{ enum: [] }', '[]', 'a list that is not empty'],
    ['{ type: string, nulls: 20 }', '20', 'a share from 0 to 1'],
    ['{ properties: { name: 1 }, required: [nmae] }', 'nmae', 'Did you mean "name"?'],
    ['{ enum: [a, b], weights: [1] }', '[1]', '1 weights for 2 options'],
    ['{ enum: [cat, dog], weights: { dogs: 2 } }', 'dogs', 'Did you mean "dog"?'],
    ['{ a: 1, a?: 2 }', 'a?', 'both as required and as optional'],
    ['{ template: "{a}" }', '"{a}"', 'nothing defines the placeholder {a}'],
    ['{ a: $name }', '$name', 'no value is named $name'],
  ])('%s', (written, culprit, words) => expectRefusal(withBody(written), culprit, words));
});

describe('impossible values', () => {
  test.each<Case>([
    ['{ minimum: 5, maximum: 1 }', '5', 'minimum 5 is above maximum 1'],
    ['{ type: integer, minimum: 1.2, maximum: 1.8 }', '{ type', 'no integer lies between'],
    ['{ minimum: 1, maximum: 4, multipleOf: 5 }', '{ minimum', 'no multiple of 5'],
    ['{ minimum: 1, exclusiveMaximum: 1 }', '{ minimum', 'no number lies between'],
    ['{ a: { minLength: 3, maxLength: 2 } }', '3', 'minLength 3 is above maxLength 2'],
    ['{ format: uuid, maxLength: 8 }', 'uuid', 'no uuid has such a length'],
    ['{ pattern: "(" }', '"("', 'Invalid regular expression'],
    ['{ type: boolean, enum: [a] }', '[a]', 'is of type boolean'],
    ['{ enum: [1, 2], minimum: 5 }', '[1, 2]', 'fits the other keywords'],
    ['{ enum: [a, b], weights: [0, 0] }', '{ enum', 'the weight 0'],
    ['{ allOf: [{ type: string }, { type: array }] }', '{ allOf', 'both string and array'],
    ['{ items: { type: integer, minimum: 1, maximum: 2 }, minItems: 3, uniqueItems: true }', '3', 'not 3 different'],
    ['{ type: object, required: [a], additionalProperties: false }', '[a]', 'required but not allowed'],
    ['{ type: string, unique: true, duplicates: 0.5 }', '0.5', 'unique and have duplicates'],
    ['{ template: "{a}", a: { b: 1 } }', '"{a}"', 'cannot be part of a text'],
    ['{ id: { from: item } }', 'item', 'nothing captures "item"'],
  ])('%s', (written, culprit, words) => expectRefusal(withBody(written), culprit, words));
});

describe('slips in an endpoint', () => {
  test.each<Case>([
    ['FETCH /a', 'FETCH', 'not a request line'],
    ['GET http://localhost/a', 'GET', 'Leave out the host'],
    ['GET /a/{id', 'GET', 'unmatched brace'],
    ['{ weight: 2 }', 'it', 'has no "request"'],
    ['{ method: GET }', 'method', 'as in "request: GET /items"'],
    ['{ request: GET /a, ignore: $.a }', 'ignore', 'Put it under "compare"'],
    ['{ request: GET /a, weight: "3" }', '"3"', 'Remove the quotes'],
    ['{ request: "GET /a/{id}", path: { di: 1 } }', 'di', 'Did you mean "id"?'],
    ['{ request: GET /a, headers: { "a b": 1 } }', '"a b"', 'not a header name'],
    ['{ request: GET /a, query: { a: { style: matrix } } }', 'matrix', 'not a style for query'],
    ['{ request: GET /a, capture: { a: id } }', 'id', 'as in $.id'],
    ['{ request: POST /a, body: a, contentType: form }', 'a,', 'must be an object'],
    ['{ request: POST /a, body: a, contentType: jsno }', 'jsno', 'Did you mean "json"?'],
    ['{ request: GET /a/{id} }', '{id}', 'Put the whole value in quotes'],
  ])('%s', (written, culprit, words) => expectRefusal(`endpoints:\n  it: ${written}`, culprit, words));
});

describe('slips elsewhere', () => {
  test.each<Case>([
    ['version: 2\nnovelty: 1', '2', 'Upgrade prop-diff'],
    ['verison: 1', 'verison', 'Did you mean "version"?'],
    ['services: { api: {} }', 'services', 'Pass it with --compose'],
    ['endpoints: {}', '{}', 'there are no endpoints'],
    ['values: { name: a, b: $nmae }', '$nmae', 'Did you mean "$name"?'],
    ['values: { a: [$b], b: [$a] }', '$a', '$a → $b → $a'],
    ['values: { unused: { minimum: 2, maximum: 1 } }', '2', 'impossible value'],
    ['x-base: &base { qeury: {} }\nendpoints: { a: { <<: *base, request: GET /a } }', 'qeury', 'Did you mean'],
    ['openapi: gone.yaml', 'gone.yaml', 'does not exist'],
    ['openapi: http://localhost/doc', 'http', 'never fetched from a URL'],
    ['module: gone.js', 'gone.js', 'does not exist'],
    ['timeout: 30', '30', 'with a unit'],
    ['timeout: 999h', '999h', 'above the limit'],
    ['invalidShare: 5', '5', 'must be 1 or less'],
    ['readyPath: health', 'health', 'a path that starts with /'],
    ['compare: { ignore: "$[?(@.a)]" }', '"$[', 'bad JSONPath'],
    ['compare: { unordered: [{ path: $, unles: a }] }', 'unles', 'Did you mean "unless"?'],
    ['accept: [{ id: a }]', '{ id', '"reason" is missing'],
    ['accept: [{ status: {}, reason: r }]', '{ status', 'would accept every difference'],
    ['accept: [{ id: a, path: $.a, reason: r }]', '{ id', 'either an "id" or a pattern'],
    ['accept: [{ endpoint: pong, reason: r }]', 'pong', 'Did you mean "ping"?'],
    ['accept: [{ kind: ordre, reason: r }]', 'ordre', 'Did you mean "order"?'],
    ['accept: [{ id: a, reason: r, until: 2027-02-30 }]', '2027', 'is not a date'],
    ['accept: [{ id: a, reason: r, until: 01/02/2027 }]', '01/02', 'is not a date'],
    ['reset: snapshots', 'snapshots', 'Did you mean "snapshot"?'],
    ['reset: POST /reset', 'POST', 'Write { http: POST /reset }'],
    ['reset: [none, restart]', '[none', 'cannot be combined'],
    ['reset: { model: { exec: a } }', '{ model', 'the tested side has no reset'],
    ['auth: { apiKey: { value: a } }', '{ value', 'a credential goes in one place'],
    ['users: { ann: { login: { body: {} } } }', 'login', 'has no "request"'],
    ['tls: { cert: "-----BEGIN" }', 'tls', 'needs both'],
    ['setup: [{ request: POST /a, user: ann }]', 'ann', 'no user is named'],
    ['setup: [{ request: POST /a, body: { a: { type: string } } }]', '{ type', 'sends fixed values'],
    ['setup: ["POST /a/{id}"]', '"POST', 'no earlier setup step captures "id"'],
  ])('%j', expectRefusal);

  test.each([
    ['', 'the spec is empty'],
    ['# only a comment\n', 'the spec is empty'],
    ['- a\n', 'neither a spec nor an OpenAPI document'],
  ])('the whole file is %j', async (text, words) => {
    expect((await refusal(loadSpec(save({ 'spec.yml': text })))).title).toContain(words);
  });
});
