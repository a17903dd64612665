import { EVENT_ID, parseEvents, SCALAR_STYLE, YAMLException, type Event } from 'js-yaml';
import { MAX_JSON_DEPTH } from '../json/text.js';
import { errorAt, positionAt } from './position.js';

/** Each line or comma may start a value, which takes up to 500 bytes while it is read. */
export const MAX_YAML_ENTRIES = 2_000_000;

const LEADING_BRACKET = /^ *[\]}]/gm;
export const NO_BREAK_SPACE: Explanation = [
  'a no-break space stands where YAML needs a space',
  'Type a plain space here.',
];

/** What comes along when text is pasted from a web page. The parser stumbles on it only further down. */
const PASTED: [RegExp, Explanation][] = [
  [/^```/m, ['a Markdown fence is part of the file', 'Remove the lines that start with ```.']],
  [/\u00A0(?<=(?:^ *|^ *-|^[ \w-]+:).)/m, NO_BREAK_SPACE],
  [/\/[/*](?<=^[ \t]*..)/m, ['neither YAML nor JSON has // or /* comments', 'Remove it, or start it with #.']],
];

type Explanation = [cause: string, next: string];

export interface EventList {
  /** What the events' offsets refer to. It has the lines of the text that was given. */
  text: string;
  events: Event[];
}

/**
 * The parser's flat list of events, each with its offset. This is why the parser is js-yaml: the `yaml` package takes
 * more than three times as long both to import and to read a document of 1,000 operations.
 */
export function readEvents(text: string, name: string): EventList {
  checkEntryCount(text, name);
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

function checkEntryCount(text: string, name: string): void {
  const separator = /[\n,]/g;
  for (let count = 1; separator.test(text); count++) {
    if (count <= MAX_YAML_ENTRIES) continue;
    const cause = `it has more than the limit of ${MAX_YAML_ENTRIES} lines and commas`;
    throw errorAt(name, undefined, cause, 'Split the file, or save it as valid JSON.');
  }
}

function parse(text: string, name: string): Event[] {
  try {
    return parseEvents(text, { maxDepth: MAX_JSON_DEPTH + 1 });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = Math.min(error.mark?.position ?? 0, text.trimEnd().length);
    for (const [pattern, explanation] of PASTED) {
      const index = text.slice(0, offset + 3).search(pattern);
      if (index >= 0) throw errorAt(name, positionAt(text, index), ...explanation);
    }
    throw errorAt(name, positionAt(text, offset), ...explain(error.reason, text, offset));
  }
}

export function offsetOf(event: Event): number {
  if (event.type === EVENT_ID.SCALAR) {
    const isQuoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
    return event.valueStart - Number(isQuoted);
  }
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart - 1;
  return 'start' in event ? event.start : -1;
}

/** The anchor that a node sets, or that an alias names. */
export function anchorOf(text: string, event: Event): string | undefined {
  return 'anchorStart' in event && event.anchorStart >= 0 ? text.slice(event.anchorStart, event.anchorEnd) : undefined;
}

function explain(reason: string, text: string, offset: number): Explanation {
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
