import { PropDiffError } from '../errors.js';

/** Minified JSON is one line, so an excerpt shows only this many characters either side of the caret. */
const EXCERPT_REACH = 100;
const CREDENTIAL = /((?:password|passphrase|secret|token|bearer|authorization|key)["']?: +["']?)([^\s${["'][^,}"']*)/gi;

export interface Position {
  line: number;
  column: number;
  /** The source line, and a caret under it. */
  excerpt: string;
}

export function positionAt(text: string, offset: number): Position {
  const before = text.slice(0, offset).split('\n');
  const column = before.at(-1)?.length ?? 0;
  const end = text.indexOf('\n', offset);
  const skipped = Math.max(0, column - EXCERPT_REACH);
  const shown = text
    .slice(offset - column + skipped, Math.min(end < 0 ? text.length : end, offset + EXCERPT_REACH))
    .replace(/\p{Cc}/gu, (char) => (char === '\t' ? '→' : '?'))
    .replace(CREDENTIAL, (_all, key: string, value: string) => key + '*'.repeat(value.length));
  const line = before.length;
  const gutter = ' '.repeat(String(line).length);
  return { line, column: column + 1, excerpt: `${line} | ${shown}\n${gutter} | ${' '.repeat(column - skipped)}^` };
}

export function errorAt(name: string, position: Position | undefined, cause: string, next: string): PropDiffError {
  const place = position ? `${name}:${position.line}:${position.column}` : name;
  return new PropDiffError('usage', { title: `${place}: ${cause}`, detail: position?.excerpt, next });
}
