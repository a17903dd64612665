import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { run, type RunOptions } from '../../src/index.js';
import { flagsOf, REPORT_FILES, reportIn, RESET, savedIn, SEARCH, SPEC, urlsWith } from '../faults/support.js';
import { cli, scratchFolder, startCli } from '../support/cli.js';
import { sendJson, serve } from '../support/server.js';

async function folderOfRun(tested: string, options: RunOptions = {}) {
  const out = scratchFolder();
  await run({ ...SEARCH, ...(await urlsWith({ tested })), ...RESET, out, ...options });
  return out;
}

describe('run', () => {
  it('exits 1 with the proof on stdout, progress on stderr, and the reports in prop-diff-report', async () => {
    const cwd = scratchFolder();
    const flags = flagsOf({ ...SEARCH, ...(await urlsWith({ tested: 'error' })), ...RESET });
    const { code, stdout, stderr } = await cli(['run', ...flags], { cwd });

    expect(code).toBe(1);
    expect(stdout).toMatch(/1\. POST \/notes.*2\. GET \/notes\/<the id from step 1>.*1 divergence found\n$/s);
    expect(stderr).toMatch(/^Starting both sides…\nSearching 3 endpoints with --seed 1/);
    expect(stdout).not.toContain('Searching');
    expect(stdout + stderr).not.toContain('\u001B');
    expect(readdirSync(join(cwd, 'prop-diff-report')).sort()).toEqual(['divergences', ...REPORT_FILES]);
  });

  it('exits 0 for services that agree, names the seed that it chose, and logs to stderr alone', async () => {
    const out = scratchFolder();
    const flags = flagsOf({ spec: SPEC, maxCalls: 30, ...(await urlsWith()), out });
    const { code, stdout, stderr } = await cli(['run', ...flags, '--verbose']);

    expect(code).toBe(0);
    expect(stderr).toContain(`--seed ${reportIn(out).seed}`);
    expect(stdout).toMatch(/✓ No divergence/);
    expect(stdout).not.toContain('"level"');
  });

  it('exits 3 when it proved nothing', async () => {
    const locked = () => serve((_request, response) => sendJson(response, 401, {}));
    const flags = flagsOf({ ...SEARCH, modelUrl: await locked(), testedUrl: await locked(), out: scratchFolder() });
    const { code, stdout } = await cli(['run', ...flags]);

    expect(code).toBe(3);
    expect(stdout).toMatch(/No verdict.*Authentication is the likely cause/);
  });

  it('keeps its reports and exit code when nobody reads its output', async () => {
    const out = scratchFolder();
    const { child, done } = startCli(['run', ...flagsOf({ ...SEARCH, ...(await urlsWith()), out })]);
    child.stdout.destroy();
    child.stderr.destroy();
    expect([(await done).code, reportIn(out).partial]).toEqual([0, false]);
  });
});

describe('replay', () => {
  it.each([
    ['none', 'file', 0, '1 fixed'],
    ['error', 'folder', 1, '1 still diverges'],
    ['wrong-text', 'file', 1, '1 diverges differently'],
  ])('on the fault "%s", from a %s and with no spec, exits %i: %s', async (tested, form, exitCode, tally) => {
    const out = await folderOfRun('error');
    const saved = form === 'file' ? savedIn(out) : [out];
    const flags = flagsOf(await urlsWith({ tested }));
    const { code, stdout, stderr } = await cli(['replay', ...saved, ...flags], { cwd: scratchFolder() });

    expect(stdout).toMatch(new RegExp(`Replayed 1 divergence: ${tally}\n$`));
    expect([code, stderr]).toEqual([exitCode, 'Starting both sides…\n']);
  });

  it('exits 3 when the steps cannot be run, and prints JSON on request', async () => {
    const locked = () => serve(({ url }, response) => sendJson(response, url === '/reset' ? 200 : 401, {}));
    const flags = flagsOf({ modelUrl: await locked(), testedUrl: await locked() });
    const { code, stdout } = await cli(['replay', await folderOfRun('error'), ...flags, '--json']);

    expect(code).toBe(3);
    expect(JSON.parse(stdout)).toMatchObject([{ outcome: 'not-runnable', note: expect.stringContaining('401') }]);
  });
});

describe('merge', () => {
  it('joins shards into the folder of one of them, with each divergence once', async () => {
    const [first, second] = [
      await folderOfRun('error', { shard: '1/2' }),
      await folderOfRun('error', { shard: '2/2' }),
    ];
    const { code, stdout, stderr } = await cli(['merge', first, join(second, 'report.json'), '--out', first]);

    expect([code, stderr]).toEqual([1, '']);
    expect(stdout).toMatch(/1 divergence found\n$/);
    expect(reportIn(first)).toMatchObject({ shard: { indexes: [1, 2] }, stats: { calls: 2 * SEARCH.maxCalls } });
    expect(savedIn(first)).toHaveLength(1);
  });

  it('exits 3 when a shard is missing', async () => {
    const { code, stdout } = await cli([
      'merge',
      await folderOfRun('none', { shard: '1/2' }),
      '--out',
      scratchFolder(),
    ]);
    expect(code).toBe(3);
    expect(stdout).toMatch(/No verdict.*shard/i);
  });

  it('exits 2 for a report that is not there, and leaves no old result in its place', async () => {
    const out = await folderOfRun('none');
    const { code, stderr } = await cli(['merge', 'absent', '--out', out]);

    expect([code, existsSync(join(out, 'report.json'))]).toEqual([2, false]);
    expect(stderr).toContain('Cannot read the report absent');
  });
});

describe('sample', () => {
  it('prints a request for each endpoint, and the seed that repeats them', async () => {
    const first = await cli(['sample', SPEC]);
    const seed = /^Using --seed (\d+)\n$/.exec(first.stderr)?.[1];

    expect(first.stdout).toMatch(/^GET \/status$.*^POST \/notes$.*^GET \/notes\/\S+$/ms);
    expect(await cli(['sample', SPEC, '--seed', String(seed)])).toEqual({ code: 0, stdout: first.stdout, stderr: '' });
  });

  it('prints all of a long list as JSON', async () => {
    const flags = flagsOf({ spec: SPEC, seed: 1, count: 2000, include: 'createNote' });
    const samples = JSON.parse((await cli(['sample', ...flags, '--json'])).stdout) as { endpoint: string }[];
    expect(samples.map(({ endpoint }) => endpoint)).toEqual(Array(2000).fill('createNote'));
  });
});
