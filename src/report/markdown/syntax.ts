import { visible } from '../visible.js';

// Letters, digits and the punctuation of a sentence: nothing that Markdown, or a forge's mentions and links, acts on.
const PLAIN_WORD = /^[("']*(?:[\p{L}\p{N}×…–·'-]|(?<=\d)[.,](?=\d))*[)"'.,;:!?]*$/u;
const LIST_MARK = /^(\d+(?=[.)](?: |$))|(?=-))/;

function backticksLongerThanIn(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

export function code(raw: string): string {
  const text = visible(raw) || ' ';
  const ticks = backticksLongerThanIn(text, 1);
  const pad = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return ticks + pad + text + pad + ticks;
}

export function fenced(language: string, lines: string[]): string {
  const body = lines.map(visible).join('\n');
  const fence = backticksLongerThanIn(body, 3);
  return `${fence}${language}\n${body}\n${fence}`;
}

/** Text from outside. Odd words become code, because a backslash does not stop a mention or an issue link. */
export function prose(text: string): string {
  const words = visible(text).trim().split(' ');
  const safe = words.map((word) => {
    if (PLAIN_WORD.test(word)) return word;
    const end = /(?<![.,;:])[.,;:]$/.exec(word)?.[0] ?? '';
    return code(word.slice(0, word.length - end.length)) + end;
  });
  return safe.join(' ').replace(LIST_MARK, '$1\\');
}

/** Cells are Markdown already. A heading that ends in a colon is aligned right. */
export function table(headings: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  const rule = headings.map((heading) => (heading.endsWith(':') ? '--:' : '---'));
  return [headings.map((heading) => heading.replace(/:$/, '')), rule, ...rows].map(line).join('\n');
}

/** `summary` must be our own words. */
export function collapsed(summary: string, blocks: string[]): string {
  return [`<details><summary>${summary}</summary>`, ...blocks, '</details>'].join('\n\n');
}
