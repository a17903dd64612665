import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messageOf, PropDiffError } from '../../errors.js';
import { writeFileAtomic } from '../../files/write-atomic.js';
import { stringifyJson } from '../../json/text.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { renderCurl } from '../../report/curl.js';
import { renderHar } from '../../report/har.js';
import { renderHtml } from '../../report/html.js';
import { renderJunit } from '../../report/junit.js';
import { renderMarkdown } from '../../report/markdown.js';
import type { Report } from '../../report/report.js';
import { DIVERGENCES_FOLDER, jsonFilesIn, readJson, REPORT_FILE, writeDivergence } from './saved.js';

const FORMATS: Record<string, (report: Report) => string> = {
  'report.md': renderMarkdown,
  'report.html': renderHtml,
  'junit.xml': renderJunit,
  'report.har': renderHar,
};
/** Hidden, so that a CI job that collects reports does not take these for new ones. */
const PREVIOUS_FOLDER = '.previous';
const EXECUTABLE = 0o755;

async function contentOf(file: string): Promise<JsonObject | undefined> {
  const data: Json | undefined = existsSync(file) ? await readJson(file, 'the file').catch(() => undefined) : undefined;
  return isObject(data) ? data : undefined;
}

/** The files of an earlier run, known by their content. Names are relative to the folder. */
async function ownFilesIn(folder: string): Promise<{ files: string[]; worthKeeping: boolean }> {
  const report = await contentOf(join(folder, REPORT_FILE));
  const isOurs = report?.verdict !== undefined && Array.isArray(report.divergences) && isObject(report.stats);
  const files = isOurs ? [...Object.keys(FORMATS), REPORT_FILE] : [];
  let worthKeeping = isOurs && isObject(report.stats) && report.stats.calls !== 0;
  for (const file of jsonFilesIn(join(folder, DIVERGENCES_FOLDER))) {
    const saved = await contentOf(file);
    if (typeof saved?.id !== 'string' || `${saved.id}.json` !== basename(file) || !isObject(saved.replay)) continue;
    files.unshift(...['sh', 'json'].map((ending) => join(DIVERGENCES_FOLDER, `${String(saved.id)}.${ending}`)));
    worthKeeping = true;
  }
  return { files: files.filter((file) => existsSync(join(folder, file))), worthKeeping };
}

/** The `--out` folder. It replaces no file that prop-diff did not write. */
export class ReportFolder {
  private saved = new Map<string, string>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {}

  /** Moves an earlier run's files aside, so that they are neither lost nor taken for this run's. */
  async clear(): Promise<void> {
    const { path } = this;
    const previous = join(path, PREVIOUS_FOLDER);
    try {
      const { files, worthKeeping } = await ownFilesIn(path);
      if (worthKeeping) for (const file of (await ownFilesIn(previous)).files) await rm(join(previous, file));
      for (const file of files) {
        if (worthKeeping) await mkdir(dirname(join(previous, file)), { recursive: true });
        await (worthKeeping ? rename(join(path, file), join(previous, file)) : rm(join(path, file)));
      }
    } catch (cause) {
      const next = 'Give --out a folder that can be written to.';
      throw new PropDiffError('usage', {
        title: `Cannot use ${path} for the reports`,
        detail: messageOf(cause),
        next,
        cause,
      });
    }
    const foreign = [REPORT_FILE, ...Object.keys(FORMATS)].find((file) => existsSync(join(path, file)));
    if (foreign === undefined) return;
    throw new PropDiffError('usage', {
      title: `${join(path, foreign)} was not written by prop-diff, and would be replaced`,
      next: 'Move it, or give --out another folder.',
    });
  }

  /** Writes run one after another, whichever worker asks. */
  write(report: Report): Promise<void> {
    const written = this.queue.then(() => this.writeNow(report));
    this.queue = written.catch(() => undefined);
    return written;
  }

  private async writeNow(report: Report): Promise<void> {
    const folder = join(this.path, DIVERGENCES_FOLDER);
    const current = new Map(report.divergences.map((divergence) => [divergence.id, stringifyJson(divergence)]));
    for (const divergence of report.divergences) {
      if (this.saved.get(divergence.id) === current.get(divergence.id)) continue;
      await writeDivergence(folder, divergence);
      await writeFileAtomic(join(folder, `${divergence.id}.sh`), renderCurl(divergence, report), EXECUTABLE);
    }
    for (const id of this.saved.keys())
      for (const ending of current.has(id) ? [] : ['json', 'sh'])
        await rm(join(folder, `${id}.${ending}`), { force: true });
    this.saved = current;
    // It comes first, as it is what marks the other formats as ours.
    await writeFileAtomic(join(this.path, REPORT_FILE), `${stringifyJson(report, 2)}\n`);
    for (const [file, render] of Object.entries(FORMATS)) await writeFileAtomic(join(this.path, file), render(report));
  }
}
