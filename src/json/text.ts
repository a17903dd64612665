import { ExactNumber, numberFromText, type Json } from './value.js';

/** Deeper JSON is refused, because every walk over a value recurses. */
export const MAX_JSON_DEPTH = 500;

const MAY_LOSE_DIGITS = /(?:^|[\s:,[])-?(?:[\d.]{16}|[\d.]+[eE][+-]?\d{3})/;
// Exact numbers pass through the native parser and printer as strings behind this mark.
const MARK = `\uFDD0${Buffer.from('exact number').toString('hex')}\uFDD0`;
const MARKED_NUMBER = new RegExp(`"${MARK}([-+.\\deE]+)"`, 'g');

/** Parses without losing digits. Throws a SyntaxError for invalid JSON and a RangeError past `maxDepth`. */
export function parseJson(text: string, maxDepth = MAX_JSON_DEPTH): Json {
  if (text.length > maxDepth && measureJson(text, maxDepth).depth > maxDepth) {
    throw new RangeError(`JSON is nested more than ${maxDepth} levels deep`);
  }
  const rounded = JSON.parse(text) as Json;
  if (!MAY_LOSE_DIGITS.test(text)) return rounded;
  const marked = markExactNumbers(text);
  if (marked.length === text.length) return rounded;
  return JSON.parse(marked, (_key, value: unknown) =>
    typeof value === 'string' && value.startsWith(MARK) ? new ExactNumber(value.slice(MARK.length)) : value,
  ) as Json;
}

/** JSON.stringify that writes an ExactNumber as its digits. */
export function stringifyJson(value: unknown, indent?: number): string {
  if (!holdsExactNumber(value)) return JSON.stringify(value, undefined, indent);
  const mark = (_key: string, item: unknown): unknown => (item instanceof ExactNumber ? MARK + item.text : item);
  return JSON.stringify(value, mark, indent).replace(MARKED_NUMBER, '$1');
}

function holdsExactNumber(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return value instanceof ExactNumber || Object.values(value).some(holdsExactNumber);
}

/** The deepest nesting and the number of keys, as written. It stops counting past `maxDepth`. */
export function measureJson(text: string, maxDepth = MAX_JSON_DEPTH): { depth: number; keys: number } {
  let [open, depth, keys] = [0, 0, 0];
  for (let at = 0; at < text.length && depth <= maxDepth; at++) {
    const char = text[at];
    if (char === '"') at = closingQuote(text, at);
    else if (char === ':') keys++;
    else if (char === ']' || char === '}') open--;
    else if (char === '[' || char === '{') depth = Math.max(depth, ++open);
  }
  return { depth, keys };
}

function markExactNumbers(text: string): string {
  const quoteOrNumber = /"|-?\d[\d.eE+-]*/g;
  let marked = '';
  let copied = 0;
  for (let match = quoteOrNumber.exec(text); match; match = quoteOrNumber.exec(text)) {
    const { 0: token, index } = match;
    if (token === '"') {
      quoteOrNumber.lastIndex = closingQuote(text, index) + 1;
    } else if (typeof numberFromText(token) !== 'number') {
      marked += `${text.slice(copied, index)}"${MARK}${token}"`;
      copied = index + token.length;
    }
  }
  return marked + text.slice(copied);
}

/** A regular expression would run out of stack on a long string that is full of escapes. */
function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text[at - backslashes - 1] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}
