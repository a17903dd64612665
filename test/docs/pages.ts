import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { ROOT } from '../support/cli.js';

const markdown = new MarkdownIt();

export const read = (file: string) => readFileSync(join(ROOT, file), 'utf8');

const pagesUnder = (folder: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));

/** Every Markdown file of the project, from its root. */
export const PAGES = ['README.md', ...['docs', 'docker', 'fixtures', 'bench'].flatMap(pagesUnder)];

const tokensOf = (page: string) => markdown.parse(read(page), {});
const inlineTokensOf = (page: string) => tokensOf(page).flatMap(({ children }) => children ?? []);

export const blocksOf = (page: string) =>
  tokensOf(page)
    .filter(({ type }) => type === 'fence' || type === 'code_block')
    .map(({ info, content }) => ({ language: info, content }));

export const spansOf = (page: string) =>
  inlineTokensOf(page)
    .filter(({ type }) => type === 'code_inline')
    .map(({ content }) => content);

export const linksOf = (page: string) =>
  inlineTokensOf(page).flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []) as string[];

/** As GitHub makes them from the headings. */
export function anchorsOf(page: string) {
  const seen = new Map<string, number>();
  return tokensOf(page)
    .filter((_, index, all) => all[index - 1]?.type === 'heading_open')
    .map(({ content }) => {
      const anchor = content
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-');
      const earlier = seen.get(anchor) ?? 0;
      seen.set(anchor, earlier + 1);
      return earlier === 0 ? anchor : `${anchor}-${earlier}`;
    });
}
