import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ExactNumber } from '../../src/json/value.js';
import { bodyValue, load, withBody } from './support.js';

const constant = (value: unknown) => ({ kind: 'const', value });
const option = (value: unknown, weight = 1) => ({ value: constant(value), weight });
const field = (name: string, value: unknown, required = true) => ({ name, value, required });
const object = (...properties: unknown[]) => ({ kind: 'object', properties });
const STRING = { kind: 'string' };

describe('JSON Schema', () => {
  test.each([
    ['{ type: string, minLength: 1, maxLength: 5 }', { kind: 'string', minLength: 1, maxLength: 5 }],
    ['{ pattern: "^a+$" }', { kind: 'string', pattern: /^a+$/u }],
    ['{ format: uuid }', { kind: 'string', format: 'uuid' }],
    ['{ type: file }', { kind: 'string', format: 'binary' }],
    ['{ type: boolean }', { kind: 'boolean' }],
    ['{ type: integer, minimum: 1, maximum: 9 }', { kind: 'number', integer: true, minimum: 1, maximum: 9 }],
    ['{ type: integer, maximum: 9007199254740993 }', { kind: 'number', integer: true, maximum: 9007199254740993n }],
    [
      '{ exclusiveMinimum: 0, multipleOf: 0.5 }',
      { kind: 'number', integer: false, minimum: 0, exclusiveMinimum: true, multipleOf: 0.5 },
    ],
    [
      '{ type: array, items: { type: string }, maxItems: 3, uniqueItems: true }',
      { kind: 'array', items: STRING, maxItems: 3, uniqueItems: true },
    ],
    [
      '{ type: object, properties: { a: { type: string }, b: {} }, required: [a], additionalProperties: false }',
      { ...object(field('a', STRING), field('b', { kind: 'any' }, false)), additional: false },
    ],
    ['{ type: object, additionalProperties: { type: string } }', { ...object(), additional: STRING }],
    ['{ allOf: [{ minLength: 2 }, { maxLength: 4 }] }', { kind: 'string', minLength: 2, maxLength: 4 }],
    ['{ type: string, examples: [a], default: b }', { kind: 'string', examples: ['a', 'b'] }],
    ['{ enum: [a, 1] }', { kind: 'choice', options: [option('a'), option(1)] }],
    ['{ enum: [a, bb, ccc], maxLength: 2 }', { kind: 'choice', options: [option('a'), option('bb')] }],
    ['{ type: string, enum: [1, 02] }', { kind: 'choice', options: [option('1'), option('02')] }],
    ['{ type: integer, enum: [01, 02] }', { kind: 'choice', options: [option(1), option(2)] }],
  ])('%s', async (written, expected) => {
    expect(await bodyValue(written)).toEqual(expected);
  });

  test.each(['{ type: string, nullable: true }', '{ type: [string, null] }', '{ anyOf: [null, { type: string }] }'])(
    '%s is null one time in ten',
    async (it) => {
      expect(await bodyValue(it)).toEqual({
        kind: 'choice',
        options: [{ value: STRING, weight: 1 }, option(null, 1 / 9)],
      });
    },
  );
});

describe('constants and fields', () => {
  test.each([
    ['hello', constant('hello')],
    ['$$price', constant('$price')],
    ['$5', constant('$5')],
    ['9007199254740993', constant(new ExactNumber('9007199254740993'))],
    ['[1, a]', constant([1, 'a'])],
    ['{ const: { type: string } }', constant({ type: 'string' })],
    ['{ a: 1, b?: { type: string } }', object(field('a', constant(1)), field('b', STRING, false))],
    ['{ a: { b: null } }', object(field('a', object(field('b', constant(null)))))],
  ])('%s', async (written, expected) => {
    expect(await bodyValue(written)).toEqual(expected);
  });

  test.each([
    ['{ type: admin, name: x }', ['type', 'name']],
    ['{ type: { enum: [a, b] } }', ['type']],
    ['{ title: a, description: b }', ['title', 'description']],
    ['{ from: a, to: b }', ['from', 'to']],
    ['{ format: pdf }', ['format']],
    ['{ items: { type: array }, value: 1 }', ['items', 'value']],
    ['{ pattern: { type: string }, minimum: { type: integer } }', ['pattern', 'minimum']],
    ['{ form: a, cost: 3 }', ['form', 'cost']],
    ['{ __proto__: 1, constructor: 2 }', ['__proto__', 'constructor']],
  ])('%s holds fields, though they are named like keywords', async (written, names) => {
    expect(await bodyValue(written)).toMatchObject({ kind: 'object', properties: names.map((name) => ({ name })) });
  });

  test('a list with a schema in it has a fixed length', async () => {
    const value = await bodyValue('[{ type: string }, 1]');
    expect(value).toMatchObject({ kind: 'array', prefixItems: [STRING, constant(1)], minItems: 2, maxItems: 2 });
  });
});

describe('weights', () => {
  test.each([
    '{ enum: [a, b, c], weights: [3, 1, 0] }',
    '{ enum: [a, b, c], weights: { a: 3, c: 0 } }',
    '{ anyOf: [{ value: a, weight: 3 }, b, { const: c, weight: 0 }] }',
  ])('%s', async (written) => {
    expect(await bodyValue(written)).toEqual({ kind: 'choice', options: [option('a', 3), option('b')] });
  });
});

describe('named values', () => {
  const values = 'values: { word: { type: string }, pair: { a: $word, b: $word } }';
  const word = { ...STRING, name: 'word' };

  test('every use is the same value, so that unique holds across them', async () => {
    const pair = await bodyValue('$pair', values);
    expect(pair).toEqual({ ...object(field('a', word), field('b', word)), name: 'pair' });
    const [a, b] = pair.kind === 'object' ? pair.properties : [];
    expect(a!.value).toBe(b!.value);
  });

  test('one use can narrow it', async () => {
    expect(await bodyValue('{ value: $word, maxLength: 3 }', values)).toEqual({ ...word, maxLength: 3 });
  });

  test('a template takes placeholders from beside it and from the named values', async () => {
    const value = await bodyValue('{ template: "{word}-{n}{{}}", n: { type: integer } }', values);
    expect(value).toEqual({ kind: 'template', parts: [word, '-', { kind: 'number', integer: true }, '{', '}'] });
  });

  test('an arbitrary from the extension has a name too', async () => {
    const arbitrary = fc.integer();
    const spec = await load(withBody('$amount'), { extension: { values: { amount: arbitrary } } });
    expect(spec.endpoints[0]!.body!.value).toMatchObject({ kind: 'custom', arbitrary });
  });
});

test('a value sets its nulls and duplicates, is unique, or is kept from shrinking', async () => {
  const written =
    '{ a: { type: string, nulls: 0.2, duplicates: 0.5 }, b: { type: string, unique: true, shrink: false } }';
  expect(await bodyValue(written)).toEqual(
    object(
      field('a', { ...STRING, nulls: 0.2, duplicates: 0.5 }),
      field('b', { ...STRING, unique: true, shrink: false }),
    ),
  );
});
