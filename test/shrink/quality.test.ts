import { describe, expect, it } from 'vitest';
import { failsOn, failsOnEmoji, ignoresCase, linesOf, search, showing, titleOf, type Tweak } from '../engine/notes.js';

const keepsDeleted: Tweak = ({ method, path, notes }, usual) =>
  method === 'DELETE' && notes.has(Number(path.split('/')[2])) && path.split('/').length === 3 ? [204] : usual();

const CASES: [name: string, fault: Tweak, proof: (string | RegExp)[]][] = [
  ['one character', failsOnEmoji, ['POST /notes {"title":"😀"}']],
  ['two values together', ignoresCase, [/^POST \/notes {"title":"[aA]"}$/, /^POST \/notes {"title":"[aA]"}$/]],
  [
    'a threshold',
    failsOn(({ body }) => typeof body.stars === 'number' && body.stars >= 73),
    ['POST /notes {"title":"a","stars":73}'],
  ],
  ['a length', failsOn((exchange) => titleOf(exchange).length > 255), [`POST /notes {"title":"${'a'.repeat(256)}"}`]],
  ['a read after a write', showing(({ id, title }) => ({ id, title })), ['POST /notes {"title":"a"}', 'GET /notes/N']],
  ['a deleted record', keepsDeleted, ['POST /notes {"title":"a"}', 'DELETE /notes/N', /./]],
];

describe.each(CASES)('a fault of %s', (_, tested, proof) => {
  it.each([1, 2, 3])('shrinks to its plainest proof with seed %i', async (seed) => {
    const { divergences } = await search({ tested }, { seed, failFast: true, maxCalls: 2000 });
    const lines = linesOf(divergences[0]!);
    expect(lines).toEqual(proof.map((line) => (typeof line === 'string' ? line : expect.stringMatching(line))));
    expect(divergences[0]).toMatchObject({ verified: true, shrinking: { complete: true } });
  });
});

describe('the shrinker', () => {
  it('points to the value that matters', async () => {
    const { divergences } = await search({ tested: failsOnEmoji }, { failFast: true });
    expect(divergences[0]?.steps[0]?.keyValues).toEqual([
      { path: 'body.title', value: '😀', note: 'a 4-byte character' },
    ]);
  });

  it('keeps to its divergence when a simpler sequence shows another', async () => {
    const tested: Tweak = (exchange, usual) => (titleOf(exchange) === 'a' ? [503, {}] : failsOnEmoji(exchange, usual));
    const { divergences } = await search({ tested }, { failFast: true });
    expect(divergences[0]?.differences).toMatchObject([{ kind: 'status', tested: 500 }]);
  });

  it('stops at its budget with the best so far', async () => {
    const { divergences } = await search({ tested: ignoresCase }, { failFast: true, maxShrinks: 2 });
    expect(divergences).toMatchObject([{ verified: true, shrinking: { attempts: 2, complete: false } }]);
  });

  it('leaves the sequence as it was found with --no-shrink', async () => {
    const { divergences } = await search({ tested: ignoresCase }, { failFast: true, shrink: false });
    const { steps, shrinking } = divergences[0]!;
    expect([steps.length, shrinking.attempts]).toEqual([shrinking.fromSteps, 0]);
  });
});
