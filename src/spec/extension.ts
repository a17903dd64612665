import type { Arbitrary } from 'fast-check';
import type { Difference } from '../compare/difference.js';
import type { HttpRequest, Observation } from '../http/message.js';
import type { Input } from '../http/route.js';
import type { Json } from '../json/value.js';
import type { Side, Sides } from '../sides.js';

/** One step as one side saw it. */
export interface SideStep {
  endpoint: string;
  input: Input;
  /** Undefined when no response came. */
  status: number | undefined;
  /** Parsed JSON or XML, or text. */
  body: Json | undefined;
}

export interface State {
  /** What the model has given out in this sequence and not deleted since, by capture name. */
  captured: Record<string, Json[]>;
  steps: SideStep[];
}

export interface InvariantContext {
  side: Side;
  /** The step that has just run. */
  step: SideStep;
  /** The steps since the last reset, `step` included. */
  steps: readonly SideStep[];
  /** Sends a GET to this side, as the step's user. */
  get(path: string): Promise<{ status: number | undefined; body: Json | undefined }>;
}

/** Broken when it returns false or throws. */
export type Invariant = (context: InvariantContext) => boolean | void | Promise<boolean | void>;

export interface ObservedStep extends Sides<Observation> {
  endpoint: string;
  request: HttpRequest;
  differences: Difference[];
}

/** The default export of the spec's `module:`, or the `extension` option of `run()`. */
export interface Extension {
  /** Used in the spec as `$name`. */
  values?: Record<string, Arbitrary<unknown>>;
  /** By endpoint name. The endpoint is called only while this holds. */
  preconditions?: Record<string, (state: State) => boolean>;
  /** Sees each step of the search. */
  peek?: (step: ObservedStep) => void;
  /** By label. Checked on each side after each step. */
  invariants?: Record<string, Invariant>;
  /** Has the last word on a step: returns the differences that count. */
  compare?: (step: ObservedStep) => Difference[];
  /** Changes one side's requests, for a renamed route or field. */
  rewrite?: Partial<Sides<(request: HttpRequest, endpoint: string) => HttpRequest>>;
  /** Takes the place of `reset:`. */
  reset?: (context: { side: Side; url: string }) => void | Promise<void>;
  /** Returns headers for a user. Called after each reset, and again after a 401. Their values are secrets. */
  auth?: (context: {
    side: Side;
    url: string;
    user: string;
  }) => Record<string, string> | Promise<Record<string, string>>;
}
