import { isUtf8 } from 'node:buffer';

export interface DecodedText {
  /** With `\n` for every line end, and no byte-order mark. */
  text: string;
  /** Where the first character stands that was not Unicode, and was taken for Windows-1252. */
  guessedAt?: number;
}

// Bytes 0x80 to 0x9F. Some Node versions decode `windows-1252` as Latin-1, which loses these.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const UTF8_SEQUENCE_OR_BYTE =
  /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|([\x80-\xFF])/g;

export function decodeText(bytes: Buffer): DecodedText {
  const encoding = utf16Order(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (encoding) return { text: normalizeText(new TextDecoder(encoding).decode(bytes)) };
  const latin1 = bytes.toString('latin1');
  // A UTF-8 file with a few stray bytes keeps its other letters. In a legacy file, what looks like UTF-8 is chance.
  let utf8Surplus = 0;
  let firstStray: number | undefined;
  for (const { 1: stray, index } of latin1.matchAll(UTF8_SEQUENCE_OR_BYTE)) {
    utf8Surplus += stray ? -1 : 1;
    if (stray) firstStray ??= index;
  }
  const decode = (part: string): string =>
    normalizeText(
      part.replace(UTF8_SEQUENCE_OR_BYTE, (found, stray?: string) =>
        utf8Surplus > 0 && !stray ? Buffer.from(found, 'latin1').toString() : [...found].map(fromWindows1252).join(''),
      ),
    );
  return { text: decode(latin1), guessedAt: decode(latin1.slice(0, firstStray)).length };
}

function fromWindows1252(byte: string): string {
  return WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;
}

export function normalizeText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n');
}

/** Without a byte-order mark, the zero byte of the first character tells: our files start with ASCII. */
function utf16Order([first, second]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first && second === 0) return 'utf-16le';
  return first === 0 && second ? 'utf-16be' : undefined;
}
