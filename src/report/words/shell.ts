import { visible } from '../visible.js';

export function octalEscapes(bytes: Buffer): string {
  return [...bytes].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
}

/** Writes what cannot be seen as the octal escapes of its UTF-8 bytes, which `printf` and `$'…'` both read. */
export function escapeUnseen(text: string): string {
  return text.replace(/[^ -~]/gu, (character) => {
    if (visible(character) === character) return character;
    return character === '\n' || character === '\r' ? visible(character) : octalEscapes(Buffer.from(character));
  });
}

/** One word for bash, on one line, in which nothing is expanded. */
export function shellWord(text: string): string {
  if (/^[\w%+,./:=@-]+$/.test(text)) return text;
  if (visible(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  return `$'${escapeUnseen(text.replace(/['\\]/g, '\\$&'))}'`;
}
