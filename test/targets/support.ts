import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { PropDiffError } from '../../src/errors.js';
import { onBothSides, type Sides } from '../../src/sides.js';
import type { Pair, PairReset, StartOptions, Target } from '../../src/targets/pair.js';
import { startPair } from '../../src/engine/start-pair.js';
import { ROOT } from '../support/cli.js';

export const SERVICE_FOLDER = join(ROOT, 'test/targets/service');

interface State {
  pid: number;
  env: Record<string, string>;
  writes: number;
  stored: string[];
}

export function startOptions(options: Partial<StartOptions> = {}): StartOptions {
  return { signal: new AbortController().signal, log: pino({ enabled: false }), timeoutMs: 90_000, ...options };
}

/** A pair that is stopped when the test ends. */
export async function start(target: Target, options?: Partial<StartOptions>) {
  const pair = await startPair(target, startOptions(options));
  onTestFinished(() => pair.stop());
  return pair;
}

/** A pair that another process holds, so that the test can kill its owner. */
export async function startElsewhere(target: Target, env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, ['--import', 'tsx', 'test/targets/hold-pair.ts', JSON.stringify(target)], {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exit = once(child, 'exit');
  onTestFinished(async () => {
    child.stdin.end();
    await exit;
  });
  const [line] = await Promise.race([once(child.stdout, 'data'), exit]);
  const kill = async () => {
    child.kill('SIGKILL');
    await exit;
  };
  return { pid: child.pid!, urls: JSON.parse(String(line)) as Sides<string>, kill };
}

/** What the service in service/ says of itself on each side. A POST is a write. */
export const statesOf = ({ urls }: Pick<Pair, 'urls'>, method = 'GET') =>
  onBothSides(async (side) => (await (await fetch(urls[side], { method })).json()) as State);

export const reset = async (pair: Pair, action: PairReset) => (await pair.prepareReset(action))();

export async function failureOf(work: Promise<unknown> | (() => unknown)) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    if (error instanceof PropDiffError) return error;
    throw error;
  }
  throw new Error('It did not fail.');
}
