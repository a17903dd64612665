import type { Readable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';

/** Holds the lines around a failing call, yet a service that logs every request cannot fill the memory. */
const KEPT_CHARS = 256 * 1024;
/** Room for a stack trace, on one screen. */
const TAIL_LINES = 30;
const TAIL_CHARS = 6000;

/** The end of a log, for an error message. */
export function endOfLog(log: string): string {
  const lines = stripVTControlCharacters(log.slice(-TAIL_CHARS)).trimEnd().split(/\r?\n/);
  return lines.slice(-TAIL_LINES).join('\n') || '(no output)';
}

/** The latest output of a process, with the time at which it came. */
export class LogBuffer {
  private chunks: { atMs: number; text: string }[] = [];
  private size = 0;

  follow(stream: Readable | null): void {
    stream?.setEncoding('utf8').on('data', (text: string) => this.add(text));
  }

  add(text: string): void {
    this.chunks.push({ atMs: Date.now(), text });
    this.size += text.length;
    // Trimming only at twice the limit keeps the cost of an addition constant.
    if (this.size < 2 * KEPT_CHARS) return;
    this.size = 0;
    const first = this.chunks.findLastIndex((chunk) => (this.size += chunk.text.length) >= KEPT_CHARS);
    this.chunks = this.chunks.slice(first);
  }

  since(sinceMs = 0): string {
    const recent = this.chunks.filter(({ atMs }) => atMs >= sinceMs);
    return recent
      .map(({ text }) => text)
      .join('')
      .slice(-KEPT_CHARS);
  }
}
