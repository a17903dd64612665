import type { Side } from '../../src/sides.js';

/** A whole number from 0 up to, but not including, `limit`. */
export type Dice = (limit: number) => number;

/** For noise that differs between the sides and between resets, yet lets a benchmark run be repeated. */
export function createDice(side: Side): Dice {
  let state = side === 'model' ? 1 : 2 ** 30;
  return (limit) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}
