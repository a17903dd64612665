import { describe, expect, it } from 'vitest';
import { failsOn, failsOnEmoji, ignoresCase, search, serveNotes, SPEC, together } from './notes.js';

const NO_RESET = { resetHttp: undefined };

describe('with no reset', () => {
  it('passes two services that are alike', async () => {
    const { verdict, reset, stats } = await search({}, { ...NO_RESET, maxCalls: 1500 });
    expect([verdict, reset, stats.resets]).toEqual(['same', 'none', 0]);
  });

  it('shrinks on fresh values, and says that the result is not verified', async () => {
    const { divergences } = await search({ tested: together(ignoresCase, failsOnEmoji) }, NO_RESET);
    const results = divergences.map(({ steps, verified }) => [steps.length, verified]);
    expect(results.sort()).toEqual([
      [1, false],
      [2, false],
    ]);
  });
});

describe('a reset that does not reset', () => {
  it('gets a warning that names the side, and raises no false alarm', async () => {
    const tested = await serveNotes(undefined, { resets: false });
    const { divergences, warnings } = await search({}, { testedUrl: tested.url });
    expect(divergences).toEqual([]);
    expect(warnings[0]).toMatchObject({ code: 'reset', message: expect.stringMatching(/does not reset.*tested side/) });
  });
});

describe('a dear reset', () => {
  const dearly = async (tweak: Parameters<typeof serveNotes>[0], maxCalls: number) => {
    const [model, tested] = [await serveNotes(), await serveNotes(tweak)];
    const spec = { ...SPEC, reset: { command: 'curl --silent --noproxy "*" --request POST "$PROP_DIFF_URL/reset"' } };
    return search(
      {},
      { ...NO_RESET, modelUrl: model.url, testedUrl: tested.url, spec, maxCalls, maxSteps: 8, failFast: true },
    );
  };

  it('is made rarely', async () => {
    const { verdict, stats } = await dearly(undefined, 1000);
    expect(verdict).toBe('same');
    expect(stats.sequences).toBeGreaterThan(100);
    expect(stats.resets).toBeLessThan(10);
  });

  it('lets history build up, and a fault that needs it is shrunk across sequences', async () => {
    const { divergences } = await dearly(
      failsOn(({ method, path, notes }) => method === 'GET' && path === '/notes' && notes.size > 11),
      1000,
    );
    expect(divergences).toMatchObject([{ verified: true }]);
    expect(divergences[0]?.steps.map(({ endpoint }) => endpoint)).toEqual([
      ...Array(12).fill('createNote'),
      'listNotes',
    ]);
  });
});
