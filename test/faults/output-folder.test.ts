import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { replay, run, type RunEvent, type RunOptions } from '../../src/index.js';
import { folderWith } from '../compose/support.js';
import { scratchFolder } from '../support/cli.js';
import { failureOf } from '../targets/support.js';
import { commandsWith, REPORT_FILES, reportIn, RESET, savedIn, SEARCH, urlsWith } from './support.js';

const runWith = async (tested: string, options: RunOptions) =>
  run({ ...SEARCH, ...(await urlsWith({ tested })), ...RESET, ...options });

async function folderOfEarlierRun() {
  const out = scratchFolder();
  await runWith('error', { out });
  return out;
}

const when = (type: RunEvent['type'], act: () => void) => (event: RunEvent) => void (event.type === type && act());

// Permissions stop nobody who runs as root, so a file stands where a folder must be.
describe('a folder that cannot be written', () => {
  const paths: [string, () => string][] = [
    ['a file', () => join(folderWith({ file: '' }), 'file')],
    ['below a file', () => join(folderWith({ file: '' }), 'file', 'out')],
    ['a name that is too long', () => join(scratchFolder(), 'x'.repeat(300))],
  ];
  if (process.platform === 'linux') paths.push(['below /proc', () => '/proc/prop-diff/out']);

  it.each(paths)('is refused before anything starts: %s', async (_what, path) => {
    const [out, events] = [path(), [] as RunEvent[]];
    const failure = await failureOf(runWith('none', { out, onEvent: (event) => events.push(event) }));

    expect(failure).toMatchObject({ kind: 'usage', title: `Cannot use ${out} for the reports` });
    expect(events).toEqual([]);
  });

  it.each(['out', 'corpus'])('from mid-run on, as --%s, costs neither the verdict nor the divergence', async (key) => {
    const path = join(scratchFolder(), 'folder');
    const block = () => {
      rmSync(path, { recursive: true, force: true });
      writeFileSync(path, '');
    };
    const report = await runWith('error', { [key]: path, onEvent: when('started', block) });

    expect(report).toMatchObject({ verdict: 'diverged', partial: false, divergences: [{ endpoint: 'getNote' }] });
    expect(report.warnings).toContainEqual({ code: 'output', message: expect.stringContaining(path) });
  });
});

describe("an earlier run's results", () => {
  it('are moved aside, where they can still be replayed', async () => {
    const out = await folderOfEarlierRun();
    await runWith('none', { out });

    expect([reportIn(out).verdict, savedIn(out)]).toEqual(['same', []]);
    const divergences = [join(out, '.previous')];
    expect(await replay({ ...(await urlsWith()), divergences })).toMatchObject([{ outcome: 'fixed' }]);
  });

  it.each<[string, RunOptions]>([
    ['a bad flag', { maxCalls: 0 }],
    ['a missing spec', { spec: 'absent.yml' }],
    ['a bad corpus', { corpus: import.meta.filename }],
  ])('do not pass for those of a run that ends at %s, and outlive several such', async (_what, options) => {
    const out = await folderOfEarlierRun();
    await failureOf(runWith('none', { out, ...options }));
    await failureOf(runWith('none', { out, ...options }));

    expect(readdirSync(out).sort()).toEqual(['.previous', 'divergences']);
    expect([savedIn(out).length, savedIn(join(out, '.previous')).length]).toEqual([0, 1]);
  });

  it('give way to the reason when a side does not start', async () => {
    const out = await folderOfEarlierRun();
    await failureOf(run({ ...SEARCH, ...commandsWith().commands, testedCmd: 'exit 5', out }));

    expect(reportIn(out)).toMatchObject({ verdict: 'inconclusive', partial: true, divergences: [] });
    expect(readFileSync(join(out, 'report.md'), 'utf8')).toContain('exited with code 5');
  });

  it('are known as ours when report.json is gone', async () => {
    const out = await folderOfEarlierRun();
    rmSync(join(out, 'report.json'));
    expect((await runWith('none', { out })).verdict).toBe('same');
  });
});

describe("other people's files", () => {
  const THEIRS = '{ "id": "theirs", "about": "prop-diff" }';

  it('stay as they are, beside ours', async () => {
    const names = ['notes.txt', 'divergences/theirs.json', 'divergences/theirs.sh', '.previous/notes.txt'];
    const out = folderWith(Object.fromEntries(names.map((name) => [name, THEIRS])));
    for (const fault of ['error', 'wrong-text', 'none']) await runWith(fault, { out });

    expect(names.map((name) => readFileSync(join(out, name), 'utf8'))).toEqual(names.map(() => THEIRS));
    expect(readdirSync(out).sort()).toEqual(['.previous', 'divergences', 'notes.txt', ...REPORT_FILES].sort());
  });

  it.each([...REPORT_FILES, 'divergences'])('stop the run when one has taken the place of %s', async (name) => {
    const out = await folderOfEarlierRun();
    rmSync(join(out, name), { recursive: true });
    writeFileSync(join(out, name), THEIRS);
    const { title } = await failureOf(runWith('none', { out }));

    expect(title).toBe(`${join(out, name)} was not written by prop-diff, and would be replaced`);
    expect(readFileSync(join(out, name), 'utf8')).toBe(THEIRS);
  });
});

it('a divergence is on disk when it is announced, in a report that is marked as unfinished', async () => {
  const out = scratchFolder();
  const seen: unknown[] = [];
  await runWith('error', { out, onEvent: when('divergence', () => seen.push(savedIn(out).length, reportIn(out))) });

  expect(seen).toMatchObject([1, { verdict: 'diverged', partial: true }]);
  expect(reportIn(out).partial).toBe(false);
});

it('a folder that is emptied in mid-run is whole again at the end', async () => {
  const out = scratchFolder();
  const empty = () => {
    rmSync(out, { recursive: true });
    mkdirSync(out);
  };
  await runWith('error', { out, onEvent: when('divergence', empty) });
  expect([reportIn(out).verdict, savedIn(out).length]).toEqual(['diverged', 1]);
});

it('a URL that is refused for its password leaves no file that holds it', async () => {
  const out = join(scratchFolder(), 'out');
  const { modelUrl } = await urlsWith();
  const { message } = await failureOf(runWith('none', { modelUrl: modelUrl.replace('//', '//me:hunter2@'), out }));

  expect(message).not.toContain('hunter2');
  expect(existsSync(out)).toBe(false);
});
