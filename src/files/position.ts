import { PropDiffError } from '../errors.js';

/** Minified JSON is one line, so an excerpt shows only this many characters either side of the caret. */
const EXCERPT_REACH = 100;
/** A key that names a credential, and its value unless that is a `${NAME}`, a JSONPath or a mapping. */
const CREDENTIAL =
  /((?:password|passphrase|secret|token|bearer|authorization|key|cookie)(?:["']: *|: +))(?!["']?\$[{.[])("[^"]*|'[^']*|[^\s{[][^,}]*)/gi;

export interface Position {
  line: number;
  column: number;
  /** The source line, and a caret under it. */
  excerpt: string;
}

export function positionAt(text: string, offset: number): Position {
  const start = offset > 0 ? text.lastIndexOf('\n', offset - 1) + 1 : 0;
  const end = text.indexOf('\n', offset);
  const column = offset - start;
  const skipped = Math.max(0, column - EXCERPT_REACH);
  // Masked before it is cut, or the cut could part a credential from its key.
  const shown = text
    .slice(start, Math.min(end < 0 ? text.length : end, offset + EXCERPT_REACH))
    .replace(CREDENTIAL, (_all, key: string, value: string) => key + value.replace(/(?!^["'])./g, '*'))
    .slice(skipped)
    .replace(/\p{Cc}/gu, (char) => (char === '\t' ? '→' : '?'));
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  const gutter = ' '.repeat(String(line).length);
  return { line, column: column + 1, excerpt: `${line} | ${shown}\n${gutter} | ${' '.repeat(column - skipped)}^` };
}

export function errorAt(name: string, position: Position | undefined, cause: string, next: string): PropDiffError {
  const place = position ? `${name}:${position.line}:${position.column}` : name;
  return new PropDiffError('usage', { title: `${place}: ${cause}`, detail: position?.excerpt, next });
}
