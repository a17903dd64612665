import type { TargetOptions } from '../engine/options.js';
import { EXIT } from './exit-codes.js';
import { Progress } from './progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A terminal and `npx` each pass on the same Ctrl-C. */
const ECHO_MS = 1000;

type Attendance = Pick<TargetOptions, 'signal' | 'onEvent' | 'log'>;

/** Shows progress and handles signals for a command that starts services. `work` resolves to what prints the result. */
export async function attend(verbose: boolean, work: (given: Attendance) => Promise<() => number>): Promise<number> {
  const progress = new Progress(process.stderr, verbose);
  const interruption = new AbortController();
  let interruptedAt = Infinity;
  const interrupt = (): void => {
    if (performance.now() - interruptedAt > ECHO_MS) process.exit(EXIT.interrupted);
    if (interruption.signal.aborted) return;
    interruptedAt = performance.now();
    progress.line('Interrupted. Saving what was found and cleaning up; interrupt again to leave at once.');
    interruption.abort();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const log = verbose ? (await import('pino')).pino({ level: 'debug', base: undefined }, process.stderr) : undefined;
  try {
    const print = await work({ signal: interruption.signal, onEvent: progress.show, log }).finally(() =>
      progress.end(),
    );
    const code = print();
    return interruption.signal.aborted ? EXIT.interrupted : code;
  } catch (error) {
    if (interruption.signal.aborted) return EXIT.interrupted;
    throw error;
  }
}
