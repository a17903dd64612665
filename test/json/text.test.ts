import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_JSON_DEPTH, parseJson, stringifyJson } from '../../src/json/text.js';
import { ExactNumber, jsonEqual } from '../../src/json/value.js';

const SEEDED = { seed: 1, numRuns: 300 };

test.each(['9007199254740993', '-18446744073709551615', '0.1000000000000000055511', '1e400', '1E-400'])(
  '%s keeps its digits',
  (digits) => {
    const text = `{"a":[${digits}],"b":"\\"${digits}\\\\","c":${digits}}`;
    expect(parseJson(text)).toEqual({ a: [new ExactNumber(digits)], b: `"${digits}\\`, c: new ExactNumber(digits) });
    expect(stringifyJson(parseJson(text))).toBe(text);
  },
);

test('any JSON beside a large integer survives a round trip', () => {
  const property = fc.property(fc.json(), fc.bigInt({ min: 2n ** 53n, max: 10n ** 20n }), (json, integer) => {
    const text = `[${json},${integer}]`;
    expect(stringifyJson(parseJson(text))).toBe(text);
  });
  fc.assert(property, SEEDED);
});

test.each([
  ['1.0', '1', true],
  ['10e-1', '1', true],
  ['9007199254740993.0', '9007199254740993', true],
  ['{"a":1,"b":"\\u00e9"}', '{"b":"é","a":1}', true],
  ['9007199254740993', '9007199254740992', false],
  ['"1"', '1', false],
  ['{"a":null}', '{}', false],
  ['null', '[]', false],
  ['[]', '{}', false],
  ['{"__proto__":{}}', '{"a":{}}', false],
])('%s equals %s: %s', (a, b, equal) => {
  expect([jsonEqual(parseJson(a), parseJson(b)), jsonEqual(parseJson(b), parseJson(a))]).toEqual([equal, equal]);
});

test('nesting is limited, but brackets in a string do not count', () => {
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  expect(stringifyJson(parseJson(nested(MAX_JSON_DEPTH)))).toBe(nested(MAX_JSON_DEPTH));
  expect(() => parseJson(nested(MAX_JSON_DEPTH + 1))).toThrow(/nested more than/);
  expect(parseJson(`"\\"${nested(1000)}"`)).toBe(`"${nested(1000)}`);
});

test.each(['', '{"a":1', '[90071992547409930,]', '090071992547409930'])('%j is invalid', (text) => {
  expect(() => parseJson(text)).toThrow(SyntaxError);
});
