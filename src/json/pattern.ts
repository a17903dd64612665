import { formatKey, type Path } from './path.js';
import { isObject, type Json } from './value.js';

/** A key, an index, `*` (any one child) or `..` (any depth, zero included). */
export type PatternPart = string | number | { any: 'child' | 'depth' };
export type Pattern = readonly PatternPart[];

export const ANY_CHILD: PatternPart = { any: 'child' };
export const ANY_DEPTH: PatternPart = { any: 'depth' };

const PART = /(\.\.|\.)?(?:(\*|\[\*\])|\[(\d+)\]|\[("(?:[^"\\]|\\.)*")\]|\['([^']*)'\]|([^.[\]\s*]+))/y;

/** Reads the JSONPath subset `$`, `.key`, `["key"]`, `[0]`, `*` and `..`. Throws a SyntaxError for anything else. */
export function parsePattern(text: string): Pattern {
  if (!text.startsWith('$')) throw new SyntaxError(`a JSONPath starts with $, as in $.${text.replace(/^\.+/, '')}`);
  const parts: PatternPart[] = [];
  for (let at = 1; at < text.length; at = PART.lastIndex) {
    PART.lastIndex = at;
    const [matched, dots, wildcard, index, doubleQuoted, singleQuoted, name] = PART.exec(text) ?? [];
    if (matched === undefined || (name !== undefined && dots === undefined)) {
      throw new SyntaxError(`cannot read "${text.slice(at)}"; a path is made of .key, ["key"], [0], [*] and ..key`);
    }
    if (dots === '..') parts.push(ANY_DEPTH);
    if (wildcard) parts.push(ANY_CHILD);
    else if (index) parts.push(Number(index));
    else parts.push(doubleQuoted ? (JSON.parse(doubleQuoted) as string) : (singleQuoted ?? name ?? ''));
  }
  return parts;
}

export function formatPattern(pattern: Pattern): string {
  let text = '$';
  for (const part of pattern) {
    if (typeof part === 'number') text += `[${part}]`;
    else if (typeof part === 'object') text += part.any === 'child' ? '[*]' : '..';
    else text += text.endsWith('..') ? formatKey(part).replace(/^\./, '') : formatKey(part);
  }
  return text;
}

export function matchesPattern(pattern: Pattern, path: Path, patternAt = 0, pathAt = 0): boolean {
  const part = pattern[patternAt];
  if (part === undefined) return pathAt === path.length;
  if (pathAt === path.length) return false;
  if (typeof part === 'object' && part.any === 'depth') {
    return matchesPattern(pattern, path, patternAt + 1, pathAt) || matchesPattern(pattern, path, patternAt, pathAt + 1);
  }
  return (
    (typeof part === 'object' || part === path[pathAt]) && matchesPattern(pattern, path, patternAt + 1, pathAt + 1)
  );
}

export interface Match {
  path: Path;
  value: Json;
}

/** Every value that the pattern reaches, in document order. */
export function selectAll(root: Json | undefined, pattern: Pattern): Match[] {
  const matches: Match[] = [];
  const visit = (value: Json | undefined, path: Path, at: number): void => {
    if (value === undefined) return;
    const part = pattern[at];
    if (part === undefined) {
      matches.push({ path, value });
    } else if (typeof part === 'number') {
      if (Array.isArray(value)) visit(value[part], [...path, part], at + 1);
    } else if (typeof part === 'string') {
      if (isObject(value) && Object.hasOwn(value, part)) visit(value[part], [...path, part], at + 1);
    } else {
      if (part.any === 'depth') visit(value, path, at + 1);
      const children = Array.isArray(value) ? value.entries() : isObject(value) ? Object.entries(value) : [];
      for (const [key, child] of children) visit(child, [...path, key], part.any === 'depth' ? at : at + 1);
    }
  };
  visit(root, [], 0);
  return matches;
}
