import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { replay, run, type ReportedStep } from '../../src/index.js';
import { SIDES } from '../../src/sides.js';
import { scratchFolder } from '../support/cli.js';
import { sendJson, serve } from '../support/server.js';
import { proofsIn, reportIn, RESET, SEARCH, SHORTEST_PROOF, urlsWith } from './support.js';

/** Each fault, and what the report must say of the side that has it. */
const FAULTS: [string, Partial<ReportedStep['model']>][] = [
  ['hang', { failure: 'timeout' }],
  ['drip', { failure: 'timeout' }],
  ['reset-socket', { failure: 'dropped' }],
  ['cut-short', { failure: 'truncated' }],
  ['endless', { failure: 'too-large' }],
  ['gzip-bomb', { failure: 'too-large' }],
  ['bad-gzip', { failure: 'bad-encoding' }],
  ['not-http', { failure: 'not-http' }],
  ['invalid-json', { status: 200, bodyKind: 'text' }],
  ['deep-json', { status: 200, bodyKind: 'text', truncated: true }],
  ['barely-allowed-json', { status: 200 }],
];

const timeoutFor = (fault: string) => (fault === 'hang' || fault === 'drip' ? 400 : undefined);

describe.each(SIDES)('on the %s side', (side) => {
  it.each(FAULTS)('%s is one divergence, at its shortest, that replays', async (fault, response) => {
    const out = scratchFolder();
    const target = { ...(await urlsWith({ [side]: fault })), ...RESET, timeout: timeoutFor(fault) };
    const report = await run({ ...SEARCH, ...target, out });

    expect(report).toMatchObject({ verdict: 'diverged', partial: false });
    expect(proofsIn(report)).toEqual([SHORTEST_PROOF]);
    expect(reportIn(out).divergences[0]?.steps[1]?.[side]).toMatchObject(response);
    expect(await replay({ ...target, divergences: [out] })).toMatchObject([{ outcome: 'still-diverges' }]);
  });
});

describe('on both sides', () => {
  it.each(FAULTS)('%s is no divergence', async (fault, response) => {
    const urls = await urlsWith({ model: fault, tested: fault });
    const report = await run({ ...SEARCH, ...urls, ...RESET, timeout: timeoutFor(fault) });
    expect(report).toMatchObject({ verdict: 'same', partial: false, divergences: [] });
    const seen = report.endpoints.find(({ name }) => name === 'getNote')?.statuses.tested;
    expect(seen).toHaveProperty(String(response.failure ?? response.status));
  });
});

it('an endpoint that hangs on both sides is given up, and the others get its calls', async () => {
  const urls = await urlsWith({ model: 'hang', tested: 'hang' });
  const { stats, endpoints, warnings } = await run({ ...SEARCH, ...urls, ...RESET, maxCalls: 500, timeout: 400 });

  expect(stats.calls).toBe(500);
  expect(endpoints.find(({ name }) => name === 'getNote')?.statuses.model.timeout).toBe(4);
  expect(warnings).toContainEqual(expect.objectContaining({ code: 'both-timeout', endpoint: 'getNote' }));
});

const LONG = 'Some words. '.repeat(50_000);

it.each([
  ['texts that part at their end', `${LONG}old`, `${LONG}new`, /words\. old"/, /words\. new"/],
  ['a list in place of an object', { a: 1 }, Array(50_000).fill({ a: 1 }), /^\{"a":1\}$/, /^\[\{"a":1\},/],
])('a report on %s stays small, and shows the difference', async (_what, model, tested, ...shown) => {
  const out = scratchFolder();
  const serving = (value: unknown) => serve((_request, response) => sendJson(response, 200, { value }));
  const urls = { modelUrl: await serving(model), testedUrl: await serving(tested) };
  const { divergences } = await run({ ...SEARCH, ...urls, include: ['getStatus'], maxCalls: 1, out });

  const [difference] = divergences[0]!.differences;
  expect([difference?.model, difference?.tested].map((value) => JSON.stringify(value))).toEqual(
    shown.map((pattern) => expect.stringMatching(pattern)),
  );
  expect(statSync(join(out, 'report.json')).size).toBeLessThan(200_000);
  expect(await replay({ ...urls, divergences: [out] })).toMatchObject([{ outcome: 'still-diverges' }]);
});
