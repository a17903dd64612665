import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Difference } from '../../src/difference.js';
import { ExactNumber } from '../../src/json/value.js';
import { titleOf } from '../../src/report/title.js';
import { visible } from '../../src/report/visible.js';
import { conditionOf, type Culprit } from '../../src/report/words/condition.js';
import { describeDifference } from '../../src/report/words/differences.js';
import { describeReference, describeSteps } from '../../src/report/words/steps.js';
import { showPair, showValue } from '../../src/report/words/value.js';
import { answer, reference, request, step } from './samples.js';

describe('visible', () => {
  it.each([
    ['a\u0000b', 'a\\u0000b'],
    ['\u001b[31m\u009b', '\\u001b[31m\\u009b'],
    ['a\r\n\tb', 'a\\r\\n\\tb'],
    ['\u202e\u200b\u00a0\ufeff\u3164', '\\u202e\\u200b\\u00a0\\ufeff\\u3164'],
    ['\ud800', '\\ud800'],
    ['é 日本 😀 ❤️', 'é 日本 😀 ❤️'],
  ])('shows %j', (text, shown) => expect(visible(text)).toBe(shown));

  it('keeps a JSON string the same string', () => {
    const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
      expect(JSON.parse(visible(JSON.stringify(text)))).toBe(text);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('values', () => {
  it.each([
    ['a'.repeat(256), '"a" × 256'],
    [`x${'😀'.repeat(100)} `, '"x" + "😀" × 100 + " "'],
    ['00000000-0000-0000-0000-000000000000', '"00000000-0000-0000-0000-000000000000"'],
    ['e\u0301', '"e\\u0301"'],
    ['', '""'],
    [Array(21).fill('k'), '["k"] × 21'],
    [{ id: new ExactNumber('9007199254740993'), name: 'a ' }, '{"id": 9007199254740993, "name": "a "}'],
  ])('shows value %#', (value, shown) => expect(showValue(value)).toBe(shown));

  it('never dumps a large body', () => {
    const shown = showValue(Array.from({ length: 10_000 }, (_, id) => ({ id, name: `name ${id}` })));
    expect(shown).toMatch(/^\[\{"id": 0, "name": "name 0"\}, .*… 9,99\d more\]$/);
    expect(shown.length).toBeLessThan(250);
  });

  it('shows where two long strings part', () => {
    const start = Array.from({ length: 300 }, (_, index) => index).join();
    expect(showPair({ model: `${start} left`, tested: `${start} right` })).toEqual({
      model: expect.stringMatching(/^\(1,070 characters alike\) \+ ".*299 left"$/),
      tested: expect.stringMatching(/299 right"$/),
    });
  });
});

describe('steps', () => {
  it.each([
    [{}, 'the id from step 1'],
    [{ step: -2, path: ['items', 2, 'slug'] }, 'the slug of item 3 from setup step 2'],
    [{ in: 'header' as const, path: ['location'], lastSegment: true }, 'the end of the location header from step 1'],
    [{ offset: -1 }, 'the id from step 1, minus 1'],
  ])('words reference %#', (more, words) => expect(describeReference(reference('R', more))).toBe(words));

  it('tells apart markers that start alike', () => {
    const [view] = describeSteps({
      steps: [
        {
          ...step('PUT /a/1', { to: 2 }, answer(200)),
          template: request('PUT /a/R1', { to: 'R10' }),
          references: [reference('R1'), reference('R10', { step: 2 })],
        },
      ],
    });
    expect([view?.line, view?.details]).toEqual(['PUT /a/<the id from step 1>', ['{"to": <the id from step 2>}']]);
  });

  it('folds a burst, but never the last step', () => {
    const steps = Array.from({ length: 21 }, (_, n) => step('POST /a', { n }, answer(201)));
    expect(describeSteps({ steps }).map(({ label, remark }) => [label, remark])).toEqual([
      ['1–20', '20 times, with varying values'],
      ['21', undefined],
    ]);
  });
});

describe('titles', () => {
  const title = (difference: Difference, tested = answer(201), trigger?: string) =>
    titleOf(
      { steps: [step('POST /a', {}, answer(201), tested)], differences: [difference] },
      { method: 'POST', path: '/a' },
      trigger,
    );

  it('names the statuses and the trigger', () => {
    expect(
      title({ kind: 'status', path: 'status' }, answer(409), conditionOf({ field: 'name', trigger: 'case' })),
    ).toBe('POST /a answers 409 instead of 201 when name differs only in case');
    expect(title({ kind: 'failure', path: 'status' }, { status: 0, failure: 'timeout', ms: 1 })).toBe(
      'POST /a times out instead of answering 201',
    );
  });

  it.each<[Difference, string]>([
    [{ kind: 'type', path: '$.id', model: 1, tested: '1' }, 'returns $.id as a string instead of a number'],
    [{ kind: 'value', path: '$[3].n', pattern: '$[*].n', model: 1, tested: 2 }, 'returns 2 instead of 1 as $[*].n'],
    [{ kind: 'header', path: 'header:location', model: '/a/1' }, 'no longer sends the location header'],
    [{ kind: 'missing-item', path: '$.items[2]', model: 1 }, 'leaves an item out of $.items'],
    [{ kind: 'order', path: '$' }, 'returns its list in another order'],
    [{ kind: 'invariant', path: 'x', model: 'broken', tested: 'broken' }, 'breaks the invariant "x" on both sides'],
  ])('words %j', (difference, words) => expect(title(difference)).toBe(`POST /a ${words}`));
});

it.each<[Culprit, string | undefined]>([
  [{ field: 'name', trigger: 'long', value: '😀'.repeat(256) }, 'name has 256 characters'],
  [{ field: 'stock', trigger: 'zero', value: 0 }, 'stock is 0'],
  [{ field: 'department' }, 'department is given'],
  [{ field: 'q', value: 'a value that is too long for a title' }, undefined],
])('words the condition %#', (culprit, words) => expect(conditionOf(culprit)).toBe(words));

describe('an order', () => {
  const model = [
    { id: 1, team: 'x', name: 'b', age: 30 },
    { id: 2, team: 'x', name: 'a', age: null },
  ];
  const tested = model.map((item) => ({ ...item, id: item.id + 70 })).reverse();
  const shown = (line: string) =>
    describeDifference({ kind: 'order', path: '$', model, tested }, step(line, undefined, answer(200)));

  it('is shown by a field that tells the items apart on both sides', () => {
    expect(shown('GET /people')).toMatchObject({ model: '["b", "a"]', tested: '["a", "b"]' });
  });

  it('is shown by the field that the request sorts by', () => {
    expect(shown('GET /people?sort=-age')).toMatchObject({
      explanation: 'the same items in another order, shown by age',
      model: '[30, null]',
      tested: '[null, 30]',
    });
  });
});
