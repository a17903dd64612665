import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { ROOT, scratchFolder } from '../support/cli.js';
import { expectCausesAtTheirShortest } from './employees.js';
import { readReport } from './outputs.js';

it('`npm run demo` finds and shrinks the differences of Postgres and SQLite, and exits 0', async () => {
  const out = scratchFolder();
  const { stdout } = await promisify(execFile)('npm', ['run', 'demo', '--', '--out', out], { cwd: ROOT });
  expect(stdout).toContain('/api/employees?department=Frontend');
  expectCausesAtTheirShortest(readReport(out), 4);
});
