// The files in version-1/ are as format version 1 was first written. People keep such files, so they are never regenerated.
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { replay, run } from '../../src/index.js';
import { reportIn, savedIn, urlsWith } from '../faults/support.js';
import { cli, scratchFolder } from '../support/cli.js';

const FOLDER = join(import.meta.dirname, 'version-1');
const kept = reportIn(FOLDER);
const ids = kept.divergences.map(({ id }) => id);

it('the spec finds the same divergence under the same id, which accept entries rely on', async () => {
  vi.stubEnv('NOTES_TOKEN', 'a-token-for-notes');
  const urls = await urlsWith({ tested: 'error' });
  const report = await run({ ...urls, spec: join(FOLDER, 'prop-diff.yml'), seed: 2, maxCalls: 100 });

  expect(report.divergences.map(({ id }) => id)).toEqual(ids);
  expect(Object.keys(report)).toEqual(expect.arrayContaining(Object.keys(kept).filter((key) => key !== 'out')));
});

it.each([
  ['error', 'still-diverges'],
  ['wrong-text', 'diverges-differently'],
  ['none', 'fixed'],
])('on the fault "%s", the saved divergence and the report replay as %s', async (tested, outcome) => {
  const divergences = [...savedIn(FOLDER), join(FOLDER, 'report.json')];
  expect(await replay({ ...(await urlsWith({ tested })), divergences })).toMatchObject([{ outcome }, { outcome }]);
});

it('the report is merged and written in every format', async () => {
  const out = scratchFolder();
  const { code, stderr } = await cli(['merge', FOLDER, '--out', out]);

  expect([code, stderr]).toEqual([1, '']);
  expect(reportIn(out)).toMatchObject({ divergences: kept.divergences, stats: kept.stats });
});
