import type { Input, Twist } from '../http/route.js';
import type { Path } from '../json/path.js';
import { isObject, type Json } from '../json/value.js';

/** Something that an earlier step returned. It is resolved for each side separately. */
export interface Reference {
  /** The earlier step's `id`. Setup steps have negative ids: -1 is the first. */
  step: number;
  in: 'body' | 'header';
  /** Into the body, or the header's lower-case name alone. */
  path: Path;
  /** Take the last segment of the URL found there. */
  lastSegment?: boolean;
  /** Add this to the number found there. */
  offset?: number;
  /** Send it as this type, where the request declares another than the response gave. */
  as?: 'string' | 'number';
}

/** Plain data. Anywhere in `input`, `{ $from: Reference }` can stand in place of a value. */
export interface Step {
  /** Stable, so that deleting a step never redirects a reference. */
  id: number;
  endpoint: string;
  /** Default: the first user. */
  user?: string;
  input: Input;
  twist?: Twist;
}

export function referTo(reference: Reference): Json {
  return { $from: reference as unknown as Json };
}

export function referenceIn(term: Json | undefined): Reference | undefined {
  return isObject(term) && isObject(term.$from) ? (term.$from as unknown as Reference) : undefined;
}
