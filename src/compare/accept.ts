import { outcomeOf } from '../http/message.js';
import type { Path } from '../json/path.js';
import { parsePattern } from '../json/pattern.js';
import { SIDES } from '../sides.js';
import type { AcceptEntry } from '../spec/spec.js';
import type { Call } from './call.js';
import type { Difference } from '../difference.js';
import { covers } from './rules.js';

/** Where in the body the difference is. A text counts as one value, at `$`. */
function bodyPathOf({ kind, path }: Difference): Path | undefined {
  if (kind === 'invariant') return undefined;
  if (path.startsWith('$')) return parsePattern(path) as Path;
  return path === 'body' || path.startsWith('line:') ? [] : undefined;
}

function matches(entry: AcceptEntry, call: Call, difference: Difference): boolean {
  if (entry.id !== undefined) return false;
  if (entry.endpoint !== undefined && entry.endpoint !== call.endpoint.name) return false;
  if (entry.kind !== undefined && entry.kind !== difference.kind) return false;
  if (entry.header !== undefined && difference.path !== `header:${entry.header}`) return false;
  const { status = {} } = entry;
  if (SIDES.some((side) => status[side] !== undefined && status[side] !== outcomeOf(call[side]))) return false;
  if (entry.path === undefined) return true;
  const path = bodyPathOf(difference);
  return path !== undefined && covers(entry.path, path);
}

/** The first entry whose pattern covers the difference. Entries that name a divergence's id are the engine's. */
export function findAcceptance(entries: AcceptEntry[], call: Call, difference: Difference): AcceptEntry | undefined {
  return entries.find((entry) => matches(entry, call, difference));
}

/** An entry holds to the end of its last day, in UTC. */
export function isExpired(entry: AcceptEntry, now: Date): boolean {
  return entry.until !== undefined && now.toISOString().slice(0, 10) > entry.until;
}
