import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli, scratchFolder } from '../support/cli.js';
import { expectNoStackTrace, flagsOf, reportIn, SPEC } from './support.js';

it('without Docker a run exits 3, and says what works without it', async () => {
  const folder = scratchFolder();
  const flags = flagsOf({ modelImage: 'notes:1', testedImage: 'notes:2', port: 8080, spec: SPEC, out: folder });
  const env = { PATH: folder, DOCKER_HOST: `unix://${join(folder, 'absent.sock')}` };
  const { code, stdout, stderr } = await cli(['run', ...flags], { env });

  expect([code, stdout]).toEqual([3, '']);
  expect(stderr).toMatch(/error: Docker is not installed.*\n.*--model-cmd/);
  expectNoStackTrace(stderr);
  expect(reportIn(folder)).toMatchObject({ verdict: 'inconclusive', reason: expect.stringContaining('Docker') });
});
