import type { Container } from './connect.js';

/** More than any report shows of one call. */
const MAX_LINES = 1000;
/** A frame starts with the stream (1 or 2), three zero bytes and the length of its text. */
const HEADER_BYTES = 8;

export async function readContainerLog(container: Container, sinceMs = 0): Promise<string> {
  const log: unknown = await container.logs({ stdout: true, stderr: true, tail: MAX_LINES, since: sinceMs / 1000 });
  // With `tty: true` there are no frames, and the client library parses a log that happens to be JSON.
  if (!Buffer.isBuffer(log)) return typeof log === 'string' ? log : JSON.stringify(log);
  if (log.length < HEADER_BYTES || log.readUInt32LE(0) > 2) return log.toString();
  const texts: Buffer[] = [];
  for (let at = 0; at + HEADER_BYTES <= log.length;) {
    const end = at + HEADER_BYTES + log.readUInt32BE(at + 4);
    texts.push(log.subarray(at + HEADER_BYTES, end));
    at = end;
  }
  return Buffer.concat(texts).toString();
}
