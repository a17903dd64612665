import { execFileSync } from 'node:child_process';
import { Client } from 'undici';
import type * as Library from '../../src/index.js';
import { SIDES, type Sides } from '../../src/sides.js';
import { runBaseline } from '../baseline/run.js';
import { built, importBuilt } from '../support/built.js';
import { figure, table } from '../support/markdown.js';
import { interleavedMedians, secondsOf } from '../support/measure.js';
import { readOperations } from '../support/operations.js';
import { targetOptions } from '../support/target.js';
import { checkCleanRun, TRIVIAL_DOCUMENT, TRIVIAL_HINTS, withTrivialPair } from '../trivial/pair.js';

/** In a short run, compiling and opening connections still count. */
const LENGTHS = [
  { calls: 10_000, rounds: 5 },
  { calls: 50_000, rounds: 3 },
];
const STARTS = 21;

export async function measure(): Promise<string> {
  const rateTables = [];
  for (const { calls, rounds } of LENGTHS) {
    const rates = await withTrivialPair((urls) => callRates(urls, calls, rounds));
    const row = (label: string, rate: number) => [label, figure(rate), figure(rate / rates.bare, 2)];
    rateTables.push(
      `Trivial services in other processes. Medians of ${rounds} rounds of ${figure(calls)} calls, taken in turns.`,
      table(
        ['', 'calls a second', 'times the bare loop'],
        [row('bare undici loop', rates.bare), row('prop-diff', rates.product), row('fc.commands', rates.baseline)],
      ),
    );
  }
  const main = built('cli/main.js');
  const starts = await interleavedMedians(STARTS, {
    bare: () => secondsOf(() => execFileSync(process.execPath, ['-e', '0'])),
    help: () => secondsOf(() => execFileSync(process.execPath, [main, '--help'])),
  });
  const startRow = (label: string, seconds: number) => [
    label,
    figure(seconds * 1000),
    figure(seconds / starts.bare, 2),
  ];
  return [
    ...rateTables,
    `Medians of ${STARTS} starts.`,
    table(
      ['', 'ms', 'times bare node'],
      [startRow('`node -e 0`', starts.bare), startRow('`prop-diff --help`', starts.help)],
    ),
  ].join('\n\n');
}

async function callRates(urls: Sides<string>, calls: number, rounds: number) {
  const { run } = await importBuilt<typeof Library>('index.js');
  const operations = readOperations(TRIVIAL_DOCUMENT);
  const rateOf = async (work: () => Promise<void>) => calls / (await secondsOf(work));
  return interleavedMedians(rounds, {
    bare: () => rateOf(() => bareLoop(urls, calls)),
    product: (seed) =>
      rateOf(async () => {
        checkCleanRun(await run({ ...targetOptions(urls), spec: TRIVIAL_DOCUMENT, seed, maxCalls: calls }), calls);
      }),
    baseline: (seed) =>
      rateOf(async () => {
        const { found } = await runBaseline({ operations, hints: TRIVIAL_HINTS, urls, seed, maxCalls: calls });
        if (found) throw new Error('The baseline reported two equal services');
      }),
  });
}

async function bareLoop(urls: Sides<string>, calls: number): Promise<void> {
  const requests = [
    { method: 'POST', path: '/notes', headers: { 'content-type': 'application/json' }, body: '{"text":"hello"}' },
    { method: 'GET', path: '/notes/1' },
  ];
  const clients = SIDES.map((side) => new Client(urls[side]));
  for (let call = 0; call < calls; call++) {
    await Promise.all(clients.map(async (client) => (await client.request(requests[call % 2]!)).body.text()));
  }
  await Promise.all(clients.map((client) => client.close()));
}
