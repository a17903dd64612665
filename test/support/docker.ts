import { execFileSync, spawnSync } from 'node:child_process';
import { describe, it } from 'vitest';

const engineAnswers = () => spawnSync('docker', ['version'], { stdio: 'ignore', timeout: 30_000 }).status === 0;

/** A suite that needs real containers. Its file must be named `*.docker.test.ts`, so that it has the engine to itself. */
export function describeWithDocker(name: string, body: () => void) {
  if (engineAnswers()) {
    describe(name, body);
  } else if (process.env.CI === 'true') {
    it(name, () => {
      throw new Error('No Docker engine answers, and with CI=true that is a failure. See docker/README.md.');
    });
  } else {
    describe.skip(name, { meta: { skipReason: 'no Docker engine answers (see docker/README.md)' } }, body);
  }
}

/** Runs the Docker client and returns what it printed. */
export function docker(...args: string[]) {
  return execFileSync('docker', args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] }).trim();
}

/** Everything that a run could leave behind. */
export function engineContents() {
  const list = (...args: string[]) =>
    docker(...args)
      .split('\n')
      .filter(Boolean)
      .sort();
  return {
    containers: list('ps', '--all', '--format', '{{.Names}}'),
    volumes: list('volume', 'ls', '--quiet'),
    networks: list('network', 'ls', '--format', '{{.Name}}'),
  };
}
