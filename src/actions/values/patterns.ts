import { stringMatching, type Arbitrary } from 'fast-check';
import type { StringValue } from '../../spec/value.js';
import { Dice } from '../dice.js';
import { lengthOf, word } from './words.js';

const ATTEMPTS = 60;
const LOOKAROUND = /\(\?<?[=!](?:\\.|\[(?:\\.|[^\]])*\]|\((?:\\.|[^()])*\)|[^()])*\)|\\[bB]/g;

const arbitraries = new WeakMap<RegExp, Arbitrary<string> | undefined>();

/** fast-check refuses lookarounds and some flags. It generates without them, and the whole pattern filters. */
function arbitraryFor(pattern: RegExp): Arbitrary<string> | undefined {
  if (!arbitraries.has(pattern)) {
    try {
      const loosened = new RegExp(pattern.source.replace(LOOKAROUND, ''), pattern.unicode ? 'u' : '');
      arbitraries.set(pattern, stringMatching(loosened));
    } catch {
      arbitraries.set(pattern, undefined);
    }
  }
  return arbitraries.get(pattern);
}

function satisfies(value: StringValue, pattern: RegExp, text: string): boolean {
  const length = lengthOf(text);
  return length >= (value.minLength ?? 0) && length <= (value.maxLength ?? Infinity) && pattern.test(text);
}

/** The last attempt when none matches: the request then counts as invalid. */
export function textMatching(value: StringValue, pattern: RegExp, dice: Dice): string {
  const least = value.minLength ?? 1;
  let text = word(dice, Math.min(Math.max(least, 6), value.maxLength ?? Infinity));
  for (let attempt = 0; attempt < ATTEMPTS && !(text && satisfies(value, pattern, text)); attempt++) {
    const drawn = arbitraryFor(pattern)?.generate(dice.random, undefined).value;
    if (drawn === undefined || attempt % 10 === 9) text = `${word(dice, Math.max(least, 8))}A1!`;
    else if (attempt % 2 === 1) text = drawn.padEnd(least, drawn.at(-1)).slice(0, value.maxLength);
    else text = drawn;
  }
  return text;
}

const simplestTexts = new WeakMap<StringValue, string>();

/** A match cut as short as it goes, then with each character lowered as far as the pattern allows. */
export function simplestMatching(value: StringValue, pattern: RegExp): string {
  let best = simplestTexts.get(value);
  if (best !== undefined) return best;
  const dice = new Dice(0);
  const drawn = Array.from({ length: 20 }, () => textMatching(value, pattern, dice));
  best = drawn.find((text) => satisfies(value, pattern, text)) ?? '';
  for (let at = best.length - 1; at >= 0; at--) {
    const shorter: string = best.slice(0, at) + best.slice(at + 1);
    if (shorter && satisfies(value, pattern, shorter)) best = shorter;
  }
  for (let at = 0; at < best.length; at++) {
    const text: string = best;
    const lowered = [...'aA01'].map((char) => text.slice(0, at) + char + text.slice(at + 1));
    best = lowered.find((candidate) => satisfies(value, pattern, candidate)) ?? text;
  }
  simplestTexts.set(value, best);
  return best;
}

/** The `nth` match that differs from the simplest in one character. */
export function nthMatching(value: StringValue, pattern: RegExp, nth: number): string {
  const simplest = simplestMatching(value, pattern);
  let left = nth;
  for (let at = simplest.length - 1; at >= 0 && left > 0; at--) {
    for (let raised = 1; raised < 26; raised++) {
      const text =
        simplest.slice(0, at) + String.fromCharCode(simplest.charCodeAt(at) + raised) + simplest.slice(at + 1);
      if (satisfies(value, pattern, text) && --left === 0) return text;
    }
  }
  return simplest;
}
