import { setTimeout as sleep } from 'node:timers/promises';
import type { Side } from '../sides.js';
import type { StartOptions } from './pair.js';
import { probe } from './probe.js';

/** A service that drops some of its connections is not down. One that drops this many in a row is. */
const MOST_DROPS = 10;
const PAUSE_MS = 50;
/** However short --timeout is, a busy machine must not pass for a frozen service. */
const LEAST_PATIENCE_MS = 2000;

/**
 * Whether a side has stopped answering even the request that showed it ready. It may have ended, or be frozen in a
 * deadlock or an endless loop, where every later call would cost a time-out and look like a divergence of its own.
 */
export async function isDown(side: Side, url: string, options: StartOptions): Promise<boolean> {
  const timeoutMs = Math.max(LEAST_PATIENCE_MS, options.requestTimeoutMs ?? 0);
  for (let drops = 0; drops < MOST_DROPS; drops++) {
    const { state } = await probe(url, { ...options, tls: options.tls?.[side], timeoutMs });
    options.signal.throwIfAborted();
    if (state !== 'closed') return state === 'absent' || state === 'silent';
    await sleep(PAUSE_MS);
  }
  return true;
}
