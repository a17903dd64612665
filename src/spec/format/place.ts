import { dirname, resolve } from 'node:path';
import { parseDuration } from '../../duration.js';
import { messageOf } from '../../errors.js';
import { errorAt } from '../../files/position.js';
import type { YamlDocument } from '../../files/yaml.js';
import { formatPath, type Path } from '../../json/path.js';
import { parsePattern, type Pattern } from '../../json/pattern.js';
import { METHODS, parseRequestLine } from '../request-line.js';

/** Timers overflow after 24 days and then fire at once. */
const MAX_DURATION_MS = 24 * 3_600_000;

/** A place in the spec. Whatever is read there can be refused with its line. */
export class At {
  constructor(
    readonly document: YamlDocument,
    readonly path: Path = [],
  ) {}

  in(...parts: Path): At {
    return new At(this.document, [...this.path, ...parts]);
  }

  /** For a key that takes one item or a list of them. */
  each<T>(items: T | T[] | undefined): [item: T, at: At][] {
    if (items === undefined) return [];
    return Array.isArray(items) ? items.map((item, index) => [item, this.in(index)]) : [[items, this]];
  }

  refuse(cause: string, next: string, part: 'key' | 'value' = 'value'): never {
    const position = this.document.locate(this.path, part);
    const name = position ? this.document.name : `${this.document.name} at ${formatPath(this.path)}`;
    throw errorAt(name, position, cause, next);
  }

  label(words: string): string {
    const line = this.document.locate(this.path)?.line;
    return `${words} (${this.document.name}${line ? `:${line}` : ` at ${formatPath(this.path)}`})`;
  }

  /** Files are named from the spec's folder. */
  file(name: string): string {
    return resolve(dirname(this.document.name), name);
  }

  pattern(text: string): Pattern {
    try {
      return parsePattern(text);
    } catch (error) {
      return this.refuse(`bad JSONPath: ${messageOf(error)}`, 'Write it like $.items[*].id or $..updatedAt.');
    }
  }

  /** A number needs its unit: `timeout: 30` means seconds in some tools and milliseconds in others. */
  duration(written: string | number): number {
    const ms = String(written) === '0' ? 0 : parseDuration(String(written));
    if (ms === undefined) this.refuse(`"${written}" is not a duration`, 'Write it with a unit, like 500ms, 30s or 2m.');
    if (ms > MAX_DURATION_MS) this.refuse(`${written} is above the limit of 24h`, 'Make it shorter.');
    return ms;
  }

  requestLine(text: string): { method: string; path: string } {
    const next = /^\w+ +https?:/.test(text)
      ? 'Leave out the host: each side has its own.'
      : `Write a method (${METHODS.join(', ')}) and a path that starts with /, as in "GET /items/{id}".`;
    return parseRequestLine(text) ?? this.refuse('this is not a request line', next);
  }

  checkHeaderName(name: string): void {
    if (/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return;
    this.refuse(`"${name}" is not a header name`, 'Use letters, digits and hyphens.', 'key');
  }
}
