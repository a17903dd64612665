import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isObject, type JsonObject } from '../../json/value.js';
import { renderHar } from '../../report/har.js';
import { renderHtml } from '../../report/html.js';
import { renderJunit } from '../../report/junit.js';
import { renderMarkdown } from '../../report/markdown.js';
import type { Report } from '../../report/report.js';
import { DIVERGENCES_FOLDER, jsonFilesIn, readJson, REPORT_FILE } from './saved.js';

/** The files beside report.json. `mark` is found near the start of ours, and not in another tool's of that name. */
export const FORMATS: Record<string, { render: (report: Report) => string; mark: RegExp }> = {
  'report.md': { render: renderMarkdown, mark: /^## \S+ prop-diff: / },
  'report.html': { render: renderHtml, mark: /<title>prop-diff: / },
  'junit.xml': { render: renderJunit, mark: /<testsuites name="prop-diff" / },
  'report.har': { render: renderHar, mark: /"creator": \{\s*"name": "prop-diff"/ },
};
const START_BYTES = 2048;

async function startOf(file: string): Promise<string> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(START_BYTES));
    return buffer.toString('utf8', 0, bytesRead);
  } finally {
    await handle.close();
  }
}

async function contentOf(file: string): Promise<JsonObject | undefined> {
  const data = await readJson(file, 'the file').catch(() => undefined);
  return isObject(data) ? data : undefined;
}

/** The files of an earlier run, each known by its content. Names are relative to the folder. */
export async function ownFilesIn(folder: string): Promise<{ files: string[]; worthKeeping: boolean }> {
  const files: string[] = [];
  for (const file of jsonFilesIn(join(folder, DIVERGENCES_FOLDER))) {
    const { id, replay } = (await contentOf(file)) ?? {};
    if (typeof id !== 'string' || `${id}.json` !== basename(file) || !isObject(replay)) continue;
    files.push(...['sh', 'json'].map((ending) => join(DIVERGENCES_FOLDER, `${id}.${ending}`)));
  }
  const hasDivergences = files.length > 0;
  for (const [file, { mark }] of Object.entries(FORMATS))
    if (mark.test(await startOf(join(folder, file)).catch(() => ''))) files.push(file);
  const { verdict, divergences, stats } = (await contentOf(join(folder, REPORT_FILE))) ?? {};
  const isReport = verdict !== undefined && Array.isArray(divergences) && isObject(stats);
  if (isReport) files.push(REPORT_FILE);
  return {
    files: files.filter((file) => existsSync(join(folder, file))),
    worthKeeping: hasDivergences || (isReport && stats.calls !== 0),
  };
}
