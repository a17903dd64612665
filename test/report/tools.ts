import { spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import MarkdownIt from 'markdown-it';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/cli.js';

const require = createRequire(import.meta.url);

/** Skips visibly when the program is not on PATH, but fails in CI. */
export function describeWithProgram(names: string[], title: string, body: (path: string) => void) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (path) describe(title, () => body(path));
  else if (process.env.CI === 'true') it(title, () => expect.fail(`${names[0]} is not on PATH`));
  else it.skip(`${title} (skipped: ${names[0]} is not on PATH)`);
}

export function runScript(script: string, env: Record<string, string>) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'script.sh'), script);
  const child = spawn('bash', ['script.sh'], { cwd: folder, env: { PATH: process.env.PATH, ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  return new Promise<{ code: number | null; output: string; folder: string }>((resolve) =>
    child.on('close', (code) => resolve({ code, output, folder })),
  );
}

export const markdown = new MarkdownIt({ html: true, linkify: true });

/** The tags that Markdown turns into. Code spans are left out, since odd words become code. */
export function markdownStructure(text: string) {
  return markdown
    .render(text)
    .match(/<[^>]*>/g)
    ?.filter((tag) => !/^<\/?code>$/.test(tag));
}

export function readJunit(xml: string) {
  expect(XMLValidator.validate(xml)).toBe(true);
  const options = { ignoreAttributes: false, attributeNamePrefix: '', isArray: (name: string) => name === 'testcase' };
  return new XMLParser(options).parse(xml).testsuites.testsuite;
}

export function readHar(text: string) {
  const ajv = new Ajv({ strict: false, unicodeRegExp: false });
  addFormats.default(ajv);
  ajv.addMetaSchema(require('ajv/dist/refs/json-schema-draft-06.json'));
  ajv.addSchema(Object.values(require('har-schema')));
  const har = JSON.parse(text);
  ajv.validate('har.json', har);
  expect(ajv.errors).toBeNull();
  return har.log;
}
