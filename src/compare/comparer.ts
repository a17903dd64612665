import { isObject, type Json } from '../json/value.js';
import type { Call, Comparison } from './call.js';
import { Judge } from './judge.js';
import type { Noise } from './noise.js';
import { idOf } from './pairing.js';

/** One for each stretch between resets: it holds the pairing of ids, and what the client has sent. */
export class Comparer {
  private readonly judge: Judge;

  constructor(noise: Noise, now: () => number) {
    this.judge = new Judge(noise, now);
  }

  /** Calls must come in the order in which they were made. */
  compare(call: Call): Comparison {
    const { findings, counterpart } = this.judge.judge(call);
    return { differences: findings.map((finding) => finding.difference), counterpart };
  }

  /** False when this literal, sent as an id to both sides, could name different records. */
  meansSame(literal: Json): boolean {
    if (Array.isArray(literal) || isObject(literal))
      return Object.values(literal).every((item) => this.meansSame(item));
    // Many services read "007", " 7" and "7.0" as 7.
    const spellings =
      typeof literal === 'string'
        ? [idOf(literal), parseInt(literal, 10), literal.trim().toLowerCase()]
        : [idOf(literal)];
    return !spellings.some((id) => !Number.isNaN(id) && this.judge.pairing.isAmbiguous(id));
  }
}
