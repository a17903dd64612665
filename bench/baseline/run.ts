import fc from 'fast-check';
import { onBothSides, type Sides } from '../../src/sides.js';
import { withConnections } from '../support/connection.js';
import type { Operation } from '../support/operations.js';
import { RESET_PATH } from '../support/target.js';
import { commandsOf, Diverged, type Ids } from './command.js';
import type { BaselineHints } from './hints.js';

// The default of about ten commands, many of them skipped for want of an id, would reach no workflow at all.
const MAX_COMMANDS = 100;

export interface BaselineOptions {
  operations: Operation[];
  hints: BaselineHints;
  urls: Sides<string>;
  seed: number;
  /** Bounds the search, not the shrinking. */
  maxCalls: number;
}

export interface BaselineResult {
  /** Made by the search. */
  calls: number;
  /** The shrunk counterexample's calls, and the resets spent on shrinking it. */
  found?: { steps: number; resets: number };
}

/** A model-based test with `fc.commands`: the same commands on both sides, and a reset before each run. */
export function runBaseline({ operations, hints, urls, seed, maxCalls }: BaselineOptions): Promise<BaselineResult> {
  const commands = operations.map((operation) => commandsOf(operation, hints));
  const sequences = fc.commands(commands, { maxCommands: MAX_COMMANDS, size: 'max' });
  return withConnections(urls, async (connections) => {
    const result: BaselineResult = { calls: 0 };
    const property = fc.asyncProperty(sequences, async (sequence) => {
      await onBothSides((side) => connections[side].send({ method: 'POST', path: RESET_PATH }));
      if (result.found) result.found.resets++;
      let steps = 0;
      const beforeCall = () => {
        steps++;
        if (result.found) return;
        if (result.calls === maxCalls) throw new fc.PreconditionFailure(true);
        result.calls++;
      };
      const ids: Ids = new Map(hints.resources.map((resource) => [resource, []]));
      try {
        await fc.asyncModelRun(() => ({ model: ids, real: { connections, beforeCall } }), sequence);
      } catch (error) {
        if (error instanceof Diverged) result.found = { steps, resets: result.found?.resets ?? 0 };
        throw error;
      }
    });
    const { errorInstance } = await fc.check(property, { seed, numRuns: Number.MAX_SAFE_INTEGER });
    if (errorInstance && !(errorInstance instanceof Diverged)) throw errorInstance;
    return result;
  });
}
