import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Report } from '../../src/report/report.js';
import { withFolder } from './folder.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PRINT_PEAK_MEMORY = new URL('print-peak-memory.js', import.meta.url).href;

let isBuilt = false;

/** The path of a file in a fresh build. Whatever is timed runs from there, since tsx slows code down. */
export function built(file: string): string {
  if (!isBuilt) execSync('npm run --silent build', { cwd: ROOT, stdio: ['ignore', 2, 2] });
  isBuilt = true;
  return join(ROOT, 'dist', file);
}

export function importBuilt<Module>(file: string): Promise<Module> {
  return import(pathToFileURL(built(file)).href);
}

export interface CliRun {
  seconds: number;
  peakMegabytes: number;
  stdout: string;
}

/** Runs the built CLI in a process of its own, and throws unless it ends with `exitCode`. */
export async function runCli(args: string[], exitCode = 0): Promise<CliRun> {
  const command = ['--import', PRINT_PEAK_MEMORY, built('cli/main.js'), ...args];
  const start = performance.now();
  const child = spawn(process.execPath, command, { cwd: ROOT, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const output = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
  const [code] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  const [stdout = '', stderr, kilobytes] = await output;
  if (code !== exitCode) throw new Error(`prop-diff ${args.join(' ')} exited with ${code}\n${stdout}${stderr}`);
  return { seconds, peakMegabytes: Number(kilobytes) / 1024, stdout };
}

export function runCliSearch(args: string[], exitCode = 0): Promise<CliRun & { report: Report }> {
  return withFolder(async (out) => {
    const result = await runCli(['run', ...args, '--out', out], exitCode);
    return { ...result, report: JSON.parse(await readFile(join(out, 'report.json'), 'utf8')) as Report };
  });
}
