import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PropDiffError } from '../../src/errors.js';
import { loadSpec, type LoadOptions } from '../../src/spec/load.js';
import { scratchFolder } from '../support/cli.js';

export const ONE_ENDPOINT = 'endpoints: { ping: GET /ping }\n';

/** Writes files into a scratch folder, and returns the path of the first. */
export function save(files: Record<string, string | Buffer>) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]!);
}

/** A text that names no endpoints gets one after its last line. */
export function load(text: string, { files, ...options }: LoadOptions & { files?: Record<string, string> } = {}) {
  const whole = /^(endpoints|openapi):/m.test(text) ? text : `${text}\n${ONE_ENDPOINT}`;
  return loadSpec(save({ 'spec.yml': whole, ...files }), { env: {}, ...options });
}

export const withBody = (body: string) => `endpoints:\n  send:\n    request: POST /x\n    body: ${body}\n`;

export async function bodyValue(body: string, before = '') {
  return (await load(`${before}\n${withBody(body)}`)).endpoints[0]!.body!.value;
}

export async function refusal(loading: Promise<unknown>) {
  const error = await loading.then(
    () => new Error('It was not refused.'),
    (thrown) => thrown,
  );
  if (!(error instanceof PropDiffError) || error.kind !== 'usage') throw error;
  return error;
}

/** The quoted line from the caret on. */
export function atCaret({ detail = '' }: PropDiffError) {
  const [line = '', caret = ''] = detail.split('\n');
  return line.slice(caret.indexOf('^'));
}
