import { ExactNumber, numberFromText, type Json } from './value.js';

/** Deeper JSON is refused, because every walk over a value recurses. */
export const MAX_JSON_DEPTH = 500;

const MAY_LOSE_DIGITS = /(?:^|[\s:,[])-?(?:[\d.]{16}|[\d.]+[eE][+-]?\d{3})/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
// Exact numbers pass through the native parser and printer as strings behind this mark.
const MARK = `\uFDD0${Buffer.from('exact number').toString('hex')}\uFDD0`;
const MARKED_NUMBER = new RegExp(`"${MARK}([-+.\\deE]+)"`, 'g');

/** Parses without losing digits. Throws a SyntaxError for invalid JSON and a RangeError past MAX_JSON_DEPTH. */
export function parseJson(text: string): Json {
  if (text.length > MAX_JSON_DEPTH && nestsTooDeep(text)) {
    throw new RangeError(`JSON is nested more than ${MAX_JSON_DEPTH} levels deep`);
  }
  const rounded = JSON.parse(text) as Json;
  if (!MAY_LOSE_DIGITS.test(text)) return rounded;
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') || typeof numberFromText(token) === 'number' ? token : `"${MARK}${token}"`,
  );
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

function nestsTooDeep(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (inString) {
      if (char === '\\') i++;
      else if (char === '"') inString = false;
    } else if (char === '"') inString = true;
    else if (char === ']' || char === '}') depth--;
    else if ((char === '[' || char === '{') && ++depth > MAX_JSON_DEPTH) return true;
  }
  return false;
}
