import { UUID_SOURCE } from './shapes.js';
import { TIME_SOURCE } from './time.js';

const START = '^';
const END = '$';
const WORD = new RegExp(
  String.raw`${TIME_SOURCE}|${UUID_SOURCE}|\d+(?:\.\d+)?(?=[mµun]?s\b|[^\p{L}\d]|$)|[\p{L}\d]+|[^]`,
  'gu',
);

/** The anchors of a span that is the whole text. */
export const WHOLE = `${START} ${END}`;

/** A stretch in which two texts differ, with the nearest words around it that they share. */
export interface Span {
  model: string;
  tested: string;
  after: string;
  before: string;
}

function isAnchor(word: string | undefined): boolean {
  return word !== undefined && /^\p{L}+$/u.test(word);
}

export function differingSpans(modelText: string, testedText: string): Span[] {
  const [model, tested] = [modelText.match(WORD) ?? [], testedText.match(WORD) ?? []] as [string[], string[]];
  const isShared = (word: string, i: number, shift = 0): boolean => isAnchor(word) && word === tested[i + shift];
  const span = (from: number, to: number, shift = 0): Span => ({
    model: model.slice(from, to).join(''),
    tested: tested.slice(from, to + shift).join(''),
    after: model.slice(0, from).findLast((word, i) => isShared(word, i)) ?? START,
    before: model.slice(to).find((word, i) => isShared(word, to + i, shift)) ?? END,
  });
  if (model.length === tested.length) return model.flatMap((word, i) => (word === tested[i] ? [] : span(i, i + 1)));
  const shift = tested.length - model.length;
  let [from, to] = [0, model.length];
  while (from < model.length && model[from] === tested[from]) from++;
  while (to > from && to + shift > from && model[to - 1] === tested[to - 1 + shift]) to--;
  return [span(from, to, shift)];
}

export function anchorsOf(span: Span): string {
  return `${span.after} ${span.before}`;
}

/** Whether the span stands where the model's own text was seen to vary. */
export function isLearnedSpan(span: Span, learned: string[]): boolean {
  const texts = [span.model, span.tested];
  if (!texts.every((text) => /^[\p{L}\d]/u.test(text) || text.length > 3)) return false;
  if (learned.includes(anchorsOf(span))) return true;
  // With one anchor only, as at the end of a slug, the two must look alike as well.
  const alike = texts.every((text) => /^[\d.]+$/.test(text)) || Math.abs(span.model.length - span.tested.length) <= 1;
  return (
    alike &&
    !/\s/.test(span.model + span.tested) &&
    learned.some(
      (anchors) => anchors !== WHOLE && (anchors.startsWith(`${span.after} `) || anchors.endsWith(` ${span.before}`)),
    )
  );
}
