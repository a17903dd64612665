import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { run } from '../../src/index.js';
import { folderWith } from '../compose/support.js';
import { scratchFolder, startCli } from '../support/cli.js';
import { failureOf } from '../targets/support.js';
import {
  commandsWith,
  expectNoStackTrace,
  flagsOf,
  proofsIn,
  REPORT_FILES,
  reportIn,
  RESET,
  savedIn,
  SEARCH,
  SHORTEST_PROOF,
  SPEC,
  urlsWith,
} from './support.js';

const eventually = (check: () => void) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** A run that would go on for ten minutes. Resolves once it has printed `sign`. */
async function longRun(options: Record<string, string>, sign: string) {
  const out = scratchFolder();
  const started = startCli(['run', ...flagsOf({ spec: SPEC, seed: 1, maxTime: '10m', out, ...RESET, ...options })]);
  onTestFinished(() => void started.child.kill('SIGKILL'));
  await eventually(() => expect(started.output.stderr).toContain(sign));
  return { ...started, out };
}

it.each(['SIGINT', 'SIGTERM'] as const)(
  '%s gives a partial report with what was found, and exit 130',
  async (signal) => {
    const { commands, running } = commandsWith({ tested: 'error' });
    const { child, done, out } = await longRun(commands, '✗');
    child.kill(signal);
    const { code, stdout, stderr } = await done;

    expect(code).toBe(130);
    expect(stdout).toMatch(/1 divergence found.*interrupted/);
    expectNoStackTrace(stderr);
    expect(reportIn(out)).toMatchObject({ verdict: 'diverged', partial: true, reason: 'The run was interrupted.' });
    expect(proofsIn(reportIn(out))).toEqual([SHORTEST_PROOF]);
    expect(readFileSync(join(out, 'report.md'), 'utf8')).toContain('partial run');
    expect(readdirSync(out).sort()).toEqual(['divergences', ...REPORT_FILES]);
    expect(running()).toEqual([]);
  },
);

it('an interrupt while a side starts is no pass, and stops the other side', async () => {
  const { commands, running } = commandsWith();
  const { child, done, out } = await longRun({ ...commands, testedCmd: 'sleep 600' }, 'Starting');
  await eventually(() => expect(running()).toHaveLength(1));
  child.kill('SIGINT');

  expect((await done).code).toBe(130);
  expect(reportIn(out)).toMatchObject({ verdict: 'inconclusive', partial: true });
  expect(running()).toEqual([]);
});

it('an abort in the middle of shrinking keeps the best proof so far', async () => {
  const out = scratchFolder();
  const stop = new AbortController();
  const target = { ...(await urlsWith({ tested: 'wrong-text' })), ...RESET, signal: stop.signal };
  await run({ ...SEARCH, ...target, out, onEvent: ({ type }) => void (type === 'shrinking' && stop.abort()) });

  expect(reportIn(out)).toMatchObject({ partial: true, divergences: [{ shrinking: { complete: false } }] });
  expect(savedIn(out)).toHaveLength(1);
});

it("a live run's folder is left alone; after SIGKILL its findings are there, and the next run clears the rest", async () => {
  const { commands, running } = commandsWith({ tested: 'error' });
  const { child, done, out } = await longRun(commands, '✗');
  const next = async () => run({ ...SEARCH, ...(await urlsWith()), out });
  expect((await failureOf(next())).title).toBe(`Another run is writing its reports to ${out}`);

  child.kill('SIGKILL');
  await done;
  expect(reportIn(out)).toMatchObject({ partial: true, reason: expect.stringContaining('killed') });
  expect(savedIn(out)).toHaveLength(1);
  await eventually(() => expect(running()).toEqual([]));

  for (const folder of [out, join(out, 'divergences')])
    writeFileSync(join(folder, `.prop-diff-${crypto.randomUUID()}.tmp`), '{ "half": ');
  await next();
  expect(readdirSync(out).sort()).toEqual(['.previous', 'divergences', ...REPORT_FILES]);
  expect(readdirSync(join(out, 'divergences'))).toEqual([]);
});

it("a stray error of the spec's module is not taken for a divergence, and the services are stopped", async () => {
  const { commands, running } = commandsWith();
  const folder = folderWith({
    'spec.yml': `${readFileSync(SPEC, 'utf8')}module: ./hooks.mjs\n`,
    'hooks.mjs': `export default { peek() { Promise.reject(new Error('forgotten')); } };`,
  });
  const { done, out } = await longRun({ ...commands, spec: join(folder, 'spec.yml') }, 'error:');
  const { code, stderr } = await done;

  expect(stderr).toContain('an error that nothing caught: forgotten');
  expectNoStackTrace(stderr);
  expect([code, reportIn(out).verdict, running()]).toEqual([3, 'inconclusive', []]);
});
