import { onBothSides, type Side, type Sides } from '../sides.js';
import type { StartOptions } from './pair.js';

/** Starts both sides at once. The first failure cancels the other side's wait, and is the one that is thrown. */
export async function startTogether<T>(
  options: StartOptions,
  start: (side: Side, options: StartOptions) => Promise<T>,
): Promise<Sides<T>> {
  const failure = new AbortController();
  const signal = AbortSignal.any([options.signal, failure.signal]);
  try {
    return await onBothSides((side) =>
      start(side, { ...options, signal }).catch((error: unknown) => {
        failure.abort(error);
        throw error;
      }),
    );
  } catch {
    throw signal.reason;
  }
}
