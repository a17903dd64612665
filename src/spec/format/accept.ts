import { withoutUndefined } from '../schema/parts.js';
import type { AcceptEntry } from '../spec.js';
import { headerIn } from './captures.js';
import type { At } from './place.js';
import type { WrittenAccept } from './shape.js';

export function readAcceptEntry(written: WrittenAccept, at: At): AcceptEntry {
  const { id, endpoint, path, header, kind, status, reason, until } = written;
  const subject = [id, endpoint, path, header, kind, status && 'status'].filter(Boolean).join(' ');
  if (!subject)
    at.refuse('this entry would accept every difference', 'Add the "id" from the report, or an "endpoint" or "path".');
  if (until !== undefined && !isDay(until))
    at.in('until').refuse(`"${until}" is not a date`, 'Write it like 2027-06-30.');
  return withoutUndefined({
    label: at.label(`accept ${subject}`),
    ...(path !== undefined && readPath(path, at.in('path'))),
    ...withoutUndefined({ id, endpoint, header: header?.toLowerCase(), kind, status, until }),
    reason,
  });
}

/** A path as reports show it. */
function readPath(text: string, at: At): Pick<AcceptEntry, 'path' | 'header' | 'kind'> {
  if (text === 'status') return { kind: 'status' };
  if (/^line:(\d+|\*|\[\*\])$/.test(text)) return { kind: 'body' };
  const header = headerIn(text);
  return header ? { header } : { path: at.pattern(text) };
}

function isDay(text: string): boolean {
  const day = new Date(`${text}T00:00:00Z`);
  return !Number.isNaN(day.getTime()) && day.toISOString().slice(0, 10) === text;
}
