import { formatPath, type Path } from '../../json/path.js';
import { isObject, type Json } from '../../json/value.js';
import type { ReportedResponse } from '../report.js';
import { visibleLines } from '../visible.js';
import { showBody, showOutcome } from '../words/response.js';
import { clip } from '../words/text.js';
import { showText, showValue } from '../words/value.js';

/** Longer lines and bodies are in report.json. */
const LINE_WIDTH = 600;
const MAX_LINES = 3000;

/** One line of a response. `place` is written as `Difference.path` is. */
export interface Line {
  text: string;
  place: string;
}

/** Keys follow the order of `like`, so that key order never shows as a change. Commas are left out for the same reason. */
function* jsonLines(value: Json, like: Json | undefined, path: Path, label: string): Generator<Line> {
  const place = formatPath(path);
  const start = '  '.repeat(path.length) + label;
  if (typeof value !== 'object' || !(Array.isArray(value) || isObject(value)) || Object.keys(value).length === 0) {
    yield { text: start + showValue(value, LINE_WIDTH), place };
    return;
  }
  yield { text: start + (Array.isArray(value) ? '[' : '{'), place };
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) {
      yield* jsonLines(item, Array.isArray(like) ? (like[index] ?? like[0]) : undefined, [...path, index], '');
    }
  } else {
    const guide = isObject(like) ? like : {};
    for (const key of new Set([...Object.keys(guide), ...Object.keys(value)])) {
      if (Object.hasOwn(value, key))
        yield* jsonLines(value[key] ?? null, guide[key], [...path, key], `${showValue(key)}: `);
    }
  }
  yield { text: '  '.repeat(path.length) + (Array.isArray(value) ? ']' : '}'), place };
}

function bodyLines(response: ReportedResponse, like: ReportedResponse): Iterable<Line> {
  const { body, bodyKind, truncated } = response;
  if (body === undefined) return [];
  if (bodyKind === 'binary') return [{ text: showBody(response, LINE_WIDTH), place: '$' }];
  if (typeof body !== 'string' || (bodyKind === 'json' && !truncated)) return jsonLines(body, like.body, [], '');
  const text = bodyKind === 'xml' ? body.replace(/(<\/[^<>]*>|\/>|(?<=>)(?=<[^/]))(?=<)/g, '$1\n') : body;
  return visibleLines(text).map((line, index) => ({ text: showText(line, LINE_WIDTH), place: `line:${index + 1}` }));
}

/** The status, the named headers and the body. */
export function responseLines(response: ReportedResponse, like: ReportedResponse, headers: string[]): Line[] {
  const lines = [{ text: showOutcome(response), place: 'status' }];
  for (const name of headers) {
    const values = response.headers && Object.hasOwn(response.headers, name) ? [response.headers[name]].flat() : [];
    lines.push(...values.map((value) => ({ text: clip(`${name}: ${value}`, LINE_WIDTH), place: `header:${name}` })));
  }
  let cut = response.truncated;
  for (const line of bodyLines(response, like)) {
    if (lines.push(line) < MAX_LINES) continue;
    cut = true;
    break;
  }
  return cut ? [...lines, { text: '… (cut short)', place: '' }] : lines;
}
