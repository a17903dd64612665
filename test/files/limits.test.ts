import { execFile } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../src/files/read-text.js';
import { MAX_YAML_ENTRIES } from '../../src/files/yaml-events.js';
import { MAX_JSON_DEPTH } from '../../src/json/text.js';
import { bodyValue, load, save, withBody } from '../spec/support.js';
import { ROOT } from '../support/cli.js';

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const nested = (depth: number, inner = '1') => '['.repeat(depth) + inner + ']'.repeat(depth);

const PRINT_REFUSALS = `
  const { loadSpec } = await import(${JSON.stringify(pathToFileURL(join(ROOT, 'src/spec/load.ts')).href)});
  for (const file of process.argv.slice(1)) console.log(await loadSpec(file).then(() => 'loaded', (e) => e.title));
`;

test('files past a limit are refused within 128 MB of heap', async () => {
  const huge = save({ huge: '' });
  truncateSync(huge, MAX_FILE_BYTES + 1);
  const cases: [text: string, words: string][] = [
    [`a0: &a0 [x]\n${lines(40, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)}`, 'aliases expand'],
    [`a0: &a0 { a: 1 }\n${lines(40, (i) => `a${i + 1}: &a${i + 1} { <<: [*a${i}, *a${i}] }`)}`, 'aliases expand'],
    [`a: &a ${'x'.repeat(1e6)}\nb:\n${lines(1000, () => '- *a')}`, 'aliases expand'],
    ['- a\n'.repeat(MAX_YAML_ENTRIES + 1), 'lines and commas'],
    [nested(100_000), 'levels deep'],
    [`a: ${nested(100_000)}`, 'levels deep'],
    ['- '.repeat(100_000), 'levels deep'],
    [`a: &a ${nested(300)}\nb: ${nested(300, '*a')}`, 'levels deep'],
    [`values:\n${lines(5000, (i) => `  v${i}: [$v${i + 1}]`)}  v5000: 1`, 'named values are nested'],
    [`values:\n${lines(40, (i) => `  v${i}: [$v${i + 1}, $v${i + 1}]`)}  v40: 1`, 'expands to more'],
    [withBody('{ minLength: 1000000000 }'), 'above the limit'],
  ];
  const files = [huge, ...cases.map(([text]) => save({ file: text }))];
  const node = ['--max-old-space-size=128', '--import', 'tsx', '--input-type=module', '-e', PRINT_REFUSALS];
  const { stdout } = await promisify(execFile)(process.execPath, [...node, ...files], { cwd: ROOT });
  const expected = ['limit of 64 MB', ...cases.map(([, words]) => words)];
  expect(stdout.trim().split('\n')).toEqual(expected.map((words) => expect.stringContaining(words)));
});

test('nesting just within the limit loads', async () => {
  const depth = MAX_JSON_DEPTH - 5;
  expect((await bodyValue('{ a: '.repeat(depth) + '1' + ' }'.repeat(depth))).kind).toBe('object');
});

test('an anchor may be used by a thousand endpoints', async () => {
  const uses = lines(1000, (i) => `  e${i}: { <<: *base, request: GET /e${i} }`);
  const { endpoints } = await load(`x-base: &base { query: { page?: { type: integer } } }\nendpoints:\n${uses}`);
  expect(endpoints.filter(({ parameters }) => parameters.length === 1)).toHaveLength(1000);
});
