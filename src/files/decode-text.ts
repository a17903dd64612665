import { isUtf8 } from 'node:buffer';

export interface DecodedText {
  /** With `\n` for every line end, and no byte-order mark. */
  text: string;
  /** The bytes were not Unicode, and were taken for Windows-1252. */
  guessed: boolean;
}

// Bytes 0x80 to 0x9F. Some Node versions decode `windows-1252` as Latin-1, which loses these.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

export function decodeText(bytes: Buffer): DecodedText {
  const encoding = utf16Order(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  const text = encoding
    ? new TextDecoder(encoding).decode(bytes)
    : bytes.toString('latin1').replace(/[\x80-\x9F]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
  return { text: normalizeText(text), guessed: encoding === undefined };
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
