import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Report } from '../../src/report/report.js';
import { mapSides, onBothSides, type Sides } from '../../src/sides.js';
import type { BaselineHints } from '../baseline/hints.js';

export const TRIVIAL_SERVER = fileURLToPath(new URL('server.js', import.meta.url));
export const TRIVIAL_DOCUMENT = fileURLToPath(new URL('openapi.yaml', import.meta.url));
export const TRIVIAL_HINTS: BaselineHints = {
  resources: [{ createdBy: 'createNote', key: 'id', usedAs: ['/notes/{id}'], unknown: 999_999 }],
  masked: ['id'],
  messages: [],
  unordered: [],
};

/** Two services that do next to nothing, each in a process of its own, for as long as `work` takes. */
export async function withTrivialPair<T>(work: (urls: Sides<string>) => Promise<T>): Promise<T> {
  const env = { ...process.env, PORT: '0' };
  const children = mapSides(() =>
    spawn(process.execPath, [TRIVIAL_SERVER], { env, stdio: ['ignore', 'pipe', 'inherit'] }),
  );
  try {
    const urls = await onBothSides(async (side) => {
      for await (const port of createInterface(children[side].stdout)) return `http://127.0.0.1:${port}`;
      throw new Error('The trivial service did not start');
    });
    return await work(urls);
  } finally {
    mapSides((side) => children[side].kill());
  }
}

/** A run that ended early or stopped to shrink would give a false rate. */
export function checkCleanRun({ verdict, stats }: Report, calls: number): void {
  if (verdict !== 'same' || stats.calls < calls) {
    throw new Error(`Two equal services gave "${verdict}" after ${stats.calls} of ${calls} calls`);
  }
}
