import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readTextFile } from '../../src/files/read-text.js';
import { writeFileAtomic } from '../../src/files/write-atomic.js';
import { refusal, save } from '../spec/support.js';
import { scratchFolder } from '../support/cli.js';

test('what cannot be read as text is named', async () => {
  const file = save({ archive: Buffer.from([0x50, 0x4b, 3, 4, 0, 0]) });
  const titleOf = async (path: string) => (await refusal(readTextFile(path, 'the spec'))).title;
  expect(await titleOf(file)).toBe(`Cannot read the spec ${file}: it is not a text file`);
  expect(await titleOf(dirname(file))).toContain('it is a folder');
  expect(await titleOf(`${file}.yml`)).toContain('the file does not exist');
});

test('a write makes folders and replaces the file, leaving nothing else', async () => {
  const file = join(scratchFolder(), 'a/b/report.json');
  await writeFileAtomic(file, 'old');
  await writeFileAtomic(file, 'new');
  expect(readFileSync(file, 'utf8')).toBe('new');
  expect(readdirSync(dirname(file))).toEqual(['report.json']);
});

test('a write that fails names the file and leaves nothing', async () => {
  const file = join(scratchFolder(), 'taken');
  mkdirSync(file);
  expect((await refusal(writeFileAtomic(file, 'text'))).title).toBe(`Cannot write ${file}`);
  expect(readdirSync(dirname(file))).toEqual(['taken']);
});
