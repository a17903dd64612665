import type * as Library from '../../src/index.js';
import { importBuilt } from '../support/built.js';
import { figure, table } from '../support/markdown.js';
import { interleavedMedians } from '../support/measure.js';
import { RESET } from '../support/target.js';
import { checkCleanRun, TRIVIAL_DOCUMENT, TRIVIAL_SERVER } from '../trivial/pair.js';

const DELAY_MS = 10;
const CALLS = 2000;
const ROUNDS = 3;

export async function measure(): Promise<string> {
  const { one, four } = await interleavedMedians(ROUNDS, {
    one: (seed) => callRate(1, seed),
    four: (seed) => callRate(4, seed),
  });
  return [
    `Services that take ${DELAY_MS} ms a call. Medians of ${ROUNDS} runs of ${figure(CALLS)} calls, ` +
      'not counting the time that the services take to start and stop.',
    table(
      ['workers', 'calls a second', 'times one worker'],
      [
        [1, figure(one), 1],
        [4, figure(four), figure(four / one, 2)],
      ],
    ),
  ].join('\n\n');
}

async function callRate(workers: number, seed: number): Promise<number> {
  const { run } = await importBuilt<typeof Library>('index.js');
  const command = `"${process.execPath}" "${TRIVIAL_SERVER}" ${DELAY_MS}`;
  const times: Record<string, number> = {};
  const report = await run({
    modelCmd: command,
    testedCmd: command,
    resetHttp: RESET,
    spec: TRIVIAL_DOCUMENT,
    maxCalls: CALLS,
    workers,
    seed,
    onEvent: ({ type }) => (times[type] ??= performance.now()),
  });
  checkCleanRun(report, CALLS);
  return (report.stats.calls * 1000) / (times.stopping! - times.started!);
}
