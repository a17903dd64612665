import type { Logger } from 'pino';

const silent = (): void => undefined;

/** Stands in for pino when no log is wanted, which saves loading it. */
export const NO_LOG = {
  trace: silent,
  debug: silent,
  info: silent,
  warn: silent,
  error: silent,
  child: (): Logger => NO_LOG,
} as unknown as Logger;
