import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { messageOf, PropDiffError } from '../errors.js';
import { decodeText, type DecodedText } from './decode-text.js';
import { positionAt } from './position.js';

/** Several times the largest public OpenAPI documents, and small enough to parse in memory. */
export const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** `what` names the file in messages, as in "the spec". */
export async function readTextFile(file: string, what: string): Promise<string> {
  return (await readAndDecode(file, what)).text;
}

export async function readAndDecode(file: string, what: string): Promise<DecodedText> {
  const refusal = (reason: string, next: string, cause?: unknown): PropDiffError =>
    new PropDiffError('usage', { title: `Cannot read ${what} ${file}: ${reason}`, next, cause });
  let bytes: Buffer | undefined;
  try {
    bytes = await readUpToLimit(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') throw refusal('the file does not exist', 'Check the path.', error);
    if (code === 'EISDIR') throw refusal('it is a folder', 'Name a file inside it.', error);
    throw refusal(messageOf(error), 'Check the path and its permissions.', error);
  }
  if (!bytes) {
    throw refusal(
      `it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`,
      'Check the path, or split the file.',
    );
  }
  const decoded = decodeText(bytes);
  if (decoded.text.includes('\0')) throw refusal('it is not a text file', 'Check the path, or save it as UTF-8.');
  return decoded;
}

/** Where a file's encoding had to be guessed, in words. Undefined for Unicode. */
export function describeGuess(file: string, { text, guessedAt }: DecodedText): string | undefined {
  if (guessedAt === undefined) return undefined;
  return `${file}:${positionAt(text, guessedAt).line}: not UTF-8, so read as Windows-1252.`;
}

async function readUpToLimit(file: string): Promise<Buffer | undefined> {
  if ((await stat(file)).size > MAX_FILE_BYTES) return undefined;
  // A pipe has no size, so the read is bounded as well.
  const bytes = Buffer.concat(await createReadStream(file, { end: MAX_FILE_BYTES }).toArray());
  return bytes.length > MAX_FILE_BYTES ? undefined : bytes;
}
