import type { Logger } from 'pino';
import type { Extension } from '../spec/extension.js';
import type { RunEvent } from './events.js';

/** What to compare, and how to talk to it. Each option is the flag of the same name. */
export interface TargetOptions {
  compose?: string | string[];
  service?: string;
  modelService?: string;
  testedService?: string;
  modelImage?: string;
  testedImage?: string;
  port?: number;
  profile?: string[];
  envFile?: string;
  modelUrl?: string;
  testedUrl?: string;
  modelCmd?: string;
  testedCmd?: string;
  /** A file, or the content of one as an object. */
  spec?: string | object;
  /** As `POST /path`. */
  resetHttp?: string;
  reset?: 'snapshot' | 'restart' | 'recreate' | 'none';
  allowWrites?: boolean;
  /** Requests a second to each side. */
  rate?: number;
  /** A duration is milliseconds, or text such as `30s` or `2m`. */
  timeout?: number | string;
  startTimeout?: number | string;
  extension?: Extension;
  signal?: AbortSignal;
  onEvent?: (event: RunEvent) => void;
  log?: Logger;
}

export interface RunOptions extends TargetOptions {
  include?: string[];
  exclude?: string[];
  seed?: number;
  runs?: number;
  maxSteps?: number;
  maxCalls?: number;
  maxTime?: number | string;
  invalidShare?: number;
  /** False skips shrinking. */
  shrink?: boolean;
  maxShrinks?: number;
  maxShrinkTime?: number | string;
  failFast?: boolean;
  workers?: number;
  /** As `2/8`. */
  shard?: string;
  maxSlowdown?: number;
  corpus?: string;
  /** The library writes reports only when this is given. */
  out?: string;
}

export interface ReplayOptions extends TargetOptions {
  /** Divergence files, report or corpus folders, or divergences from a report. */
  divergences: (string | object)[];
}
