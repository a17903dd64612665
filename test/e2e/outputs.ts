import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Divergence, Report } from '../../src/report/report.js';
import { cli } from '../support/cli.js';

export const readReport = (out: string): Report => JSON.parse(readFileSync(join(out, 'report.json'), 'utf8'));

/** Runs the CLI, and shows what it printed if it exits with another code. */
export async function expectExit(code: number, args: string[]) {
  const result = await cli(args);
  expect(result.code, result.stdout + result.stderr).toBe(code);
  return result;
}

export const lastStep = (divergence: Divergence) => divergence.steps.at(-1)!;

/** Each step as `GET /path`, decoded. */
export const requestLines = ({ steps }: Divergence) =>
  steps.map(({ request }) => `${request.method} ${decodeURIComponent(request.path)}`);
