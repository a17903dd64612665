import type { Arbitrary } from 'fast-check';
import type { Difference } from '../difference.js';
import type { HttpRequest } from '../http/message.js';
import type { Input } from '../http/route.js';
import type { Json } from '../json/value.js';
import type { Side, Sides } from '../sides.js';

/** What one side answered. */
export interface Answer<Body = unknown> {
  /** Undefined when no response came. */
  status: number | undefined;
  /** By lower-case name. Only `set-cookie` is a list. */
  headers: Record<string, string | string[]>;
  /** Parsed JSON or XML, or text. */
  body: Body | undefined;
}

/** One step as one side saw it, with that side's own ids. */
export interface SideStep extends Answer {
  endpoint: string;
  input: Input;
}

/** One step as both sides saw it. */
export interface ComparedStep extends Sides<SideStep> {
  endpoint: string;
  differences: Difference[];
}

/** The model's state, as far as the steps since the last reset show it. */
export interface State {
  /** What it has given out and not deleted since, by capture name. */
  captured: Record<string, Json[]>;
  steps: SideStep[];
}

export interface InvariantContext {
  side: Side;
  /** Who sent the step. */
  user: string;
  /** The step that has just run. */
  step: SideStep;
  /** The steps since the last reset, `step` included. */
  steps: readonly SideStep[];
  /** Sends a GET to this side, as `user`. */
  get: <Body = unknown>(path: string) => Promise<Answer<Body>>;
}

/** Broken when it returns false or throws. */
export type Invariant = (context: InvariantContext) => boolean | void | Promise<boolean | void>;

export interface SideContext {
  side: Side;
  url: string;
}

/** The default export of the spec's `module:`, or the `extension` option of `run()`. */
export interface Extension {
  /** Used in the spec as `$name`. */
  values?: Record<string, Arbitrary<unknown>>;
  /** By endpoint name. The endpoint is called only while this holds, also in shrinking. */
  preconditions?: Record<string, (state: State) => boolean>;
  /** Sees each step of the search. */
  peek?: (step: ComparedStep) => void;
  /** By label. Checked on each side after each step. */
  invariants?: Record<string, Invariant>;
  /** Has the last word on a step: returns the differences that count. */
  compare?: (step: ComparedStep) => Difference[];
  /** Changes one side's requests, for a renamed route or field. `endpoint` is empty for a path outside the spec. */
  rewrite?: Partial<Sides<(request: HttpRequest, endpoint: string) => HttpRequest>>;
  /** Takes the place of `reset:`. */
  reset?: (context: SideContext) => void | Promise<void>;
  /** Returns headers for a user. Called after each reset, and again after a 401. Their values are secrets. */
  auth?: (context: SideContext & { user: string }) => Record<string, string> | Promise<Record<string, string>>;
}
