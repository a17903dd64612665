// Runs after `npm ci`, before `npm pack`, and on an install from git.
import { execSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';

const BIN = 'dist/cli/main.js';

// The first `npx prop-diff` in a clone prepares it once more, which would double the wait for nothing.
if (process.env.npm_command !== 'exec' || !existsSync(BIN)) {
  // tsc leaves the output of deleted sources, and it would be packed.
  rmSync('dist', { recursive: true, force: true });
  // Stdout belongs to npm, as for `npm pack --json`.
  execSync('npm run --silent build', { stdio: ['ignore', 2, 2] });
  // npx sets this only when it first links the clone.
  chmodSync(BIN, 0o755);
  await import('../docker/employees/bundle.js');
}
