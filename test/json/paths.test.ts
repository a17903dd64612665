import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatPath, valueAt, withValueAt } from '../../src/json/path.js';
import { formatPattern, matchesPattern, parsePattern, selectAll } from '../../src/json/pattern.js';
import type { Json } from '../../src/json/value.js';

const SEEDED = { seed: 1, numRuns: 300 };
const DATA = { id: 1, items: [{ id: 2, 'a.b': 3 }, { id: 4 }] };

test.each([
  ['$', [DATA]],
  ['$.items[1].id', [4]],
  ['$.items[*].id', [2, 4]],
  ['$.items.*.id', [2, 4]],
  ['$..id', [1, 2, 4]],
  ["$..['a.b']", [3]],
  ['$.items.length', []],
  ['$.constructor', []],
])('%s selects %j', (text, values) => {
  expect(selectAll(DATA, parsePattern(text)).map(({ value }) => value)).toEqual(values);
});

test.each(['id', '$id', '$.', '$..', '$[-1]', '$[0:2]', '$[?(@.a)]'])('%s is not read', (text) => {
  expect(() => parsePattern(text)).toThrow(SyntaxError);
});

test('whatever path or pattern is printed reads back', () => {
  const path = fc.array(fc.oneof(fc.nat(), fc.string(), fc.string({ unit: 'binary' })));
  const property = fc.property(path, (parts) => {
    expect(parsePattern(formatPath(parts))).toEqual(parts);
    const pattern = [{ any: 'depth' }, ...parts, { any: 'child' }] as const;
    expect(parsePattern(formatPattern(pattern))).toEqual(pattern);
  });
  fc.assert(property, SEEDED);
});

test('a pattern matches just the paths that it selects', () => {
  const patterns = fc.constantFrom('$', '$.*', '$..*', '$[0]', '$..[0]', '$.*..[1].*').map(parsePattern);
  const property = fc.property(fc.jsonValue() as fc.Arbitrary<Json>, patterns, (data, pattern) => {
    const all = [[], ...selectAll(data, parsePattern('$..*')).map(({ path }) => path)];
    const matching = all.filter((path) => matchesPattern(pattern, path)).map(formatPath);
    expect(new Set(selectAll(data, pattern).map(({ path }) => formatPath(path)))).toEqual(new Set(matching));
  });
  fc.assert(property, SEEDED);
});

test('a value is replaced or removed in a copy', () => {
  const before = structuredClone(DATA);
  expect(valueAt(withValueAt(DATA, ['items', 1, 'id'], 5), ['items', 1])).toEqual({ id: 5 });
  expect(withValueAt(DATA, ['items', 0], undefined)).toEqual({ id: 1, items: [{ id: 4 }] });
  expect(withValueAt(DATA, ['items'], undefined)).toEqual({ id: 1 });
  expect(DATA).toEqual(before);
});
