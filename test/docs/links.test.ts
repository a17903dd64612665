import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { anchorsOf, linksOf, PAGES, read } from './pages.js';

function resolves(page: string, link: string) {
  const [path, anchor] = decodeURI(link).split('#');
  const file = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, file)) && (anchor === undefined || anchorsOf(file).includes(anchor));
}

test.each(PAGES)('the links of %s resolve', (page) => {
  expect(linksOf(page).filter((link) => !/^\w+:/.test(link) && !resolves(page, link))).toEqual([]);
});

test('the README links to every page under docs/', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(PAGES.filter((page) => page.startsWith('docs/'))));
});

test('every script that a page names exists', () => {
  const named = PAGES.flatMap((page) => [...read(page).matchAll(/npm run ([\w:-]+)/g)].map(([, name]) => name!));
  const { scripts } = JSON.parse(read('package.json'));

  expect(named).toContain('demo');
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
});

test('every test path that a page runs exists', () => {
  const paths = PAGES.flatMap((page) => [...read(page).matchAll(/vitest run ([\w/-]+)/g)].map(([, path]) => path!));
  const exists = (path: string) => [path, `${path}.test.ts`].some((one) => existsSync(join(ROOT, one)));
  expect(paths.filter((path) => !exists(path))).toEqual([]);
});

test('the README names the file that npm pack writes', () => {
  const { name, version } = JSON.parse(read('package.json'));
  expect(read('README.md')).toContain(`${name}-${version}.tgz`);
});
