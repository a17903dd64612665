import { EVENT_ID, parseEvents, YAMLException, type Event } from 'js-yaml';
import { MAX_JSON_DEPTH } from '../json/text.js';
import { errorAt, positionAt } from './position.js';

const LEADING_BRACKET = /^ *[\]}]/gm;

export interface EventList {
  /** What the events' offsets refer to. It has the lines of the text that was given. */
  text: string;
  events: Event[];
}

/** The parser's flat list of events: a sixth of the time of a syntax tree, and each event has its offset. */
export function readEvents(text: string, name: string): EventList {
  try {
    return { text, events: parse(text, name) };
  } catch (error) {
    const indented = text.replace(LEADING_BRACKET, ' $&');
    if (indented === text) throw error;
    // People close a list right under its key, which the YAML grammar forbids. Brackets inside texts must not move.
    const scalars = parse(indented, name).filter((event) => event.type === EVENT_ID.SCALAR);
    let next = 0;
    let added = 0;
    const mended = text.replace(LEADING_BRACKET, (bracket: string, offset: number) => {
      const at = offset + bracket.length + added++;
      while ((scalars[next]?.valueEnd ?? Infinity) <= at) next++;
      return (scalars[next]?.valueStart ?? Infinity) <= at ? bracket : ` ${bracket}`;
    });
    return { text: mended, events: parse(mended, name) };
  }
}

function parse(text: string, name: string): Event[] {
  try {
    return parseEvents(text, { maxDepth: MAX_JSON_DEPTH + 1 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = Math.min(error.mark?.position ?? 0, text.trimEnd().length);
    throw errorAt(name, positionAt(text, offset), ...explain(error.reason, text, offset));
  }
}

export function offsetOf(event: Event): number {
  if (event.type === EVENT_ID.SCALAR) return event.valueStart;
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart - 1;
  return 'start' in event ? event.start : -1;
}

/** The anchor that a node sets, or that an alias names. */
export function anchorOf(text: string, event: Event): string | undefined {
  return 'anchorStart' in event && event.anchorStart >= 0 ? text.slice(event.anchorStart, event.anchorEnd) : undefined;
}

function explain(reason: string, text: string, offset: number): [cause: string, next: string] {
  const line = text.slice(text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1)[0] ?? '';
  if (reason.includes('maxDepth')) {
    return [`nested more than the limit of ${MAX_JSON_DEPTH} levels deep`, 'Flatten the document.'];
  }
  if (/^ *\t/.test(line) && !/^\s*[{[]/.test(text)) {
    return ['a tab is used for indentation, which YAML forbids', 'Indent with spaces.'];
  }
  if (/[^\s,:]/.test(text.charAt(offset - 1)) && /[{[]/.test(text.charAt(offset))) {
    return [
      `"${text.charAt(offset)}" cannot stand in unquoted text inside { } or [ ]`,
      'Put the whole value in quotes, as in "$.items[*].id", "GET /items/{id}" or "${TOKEN}".',
    ];
  }
  return [`not valid YAML or JSON: ${reason}`, 'Check the indentation, quotes and brackets here and just above.'];
}
