import { diffArrays } from 'diff';
import type { Difference } from '../../difference.js';
import { mapSides, SIDES, type Side, type Sides } from '../../sides.js';
import { markup, type Content, type Markup } from '../markup.js';
import type { ReportedStep } from '../report.js';
import { isAboutOutcome } from '../words/differences.js';
import { counted, formatMs } from '../words/text.js';
import { responseLines, type Line } from './response-lines.js';

/** A response of up to this many lines is shown whole. A longer one keeps its start and what surrounds a difference. */
const SHORT_RESPONSE = 30;
const CONTEXT = 5;
const MAX_ROWS = 200;
/** Aligning takes time in the square of this. Past it, lines are simply set side by side. */
const MAX_EDITS = 1000;

interface Row extends Partial<Sides<Line>> {
  /** `noise`: the lines differ, but not in a way that was reported. */
  state: 'same' | 'noise' | 'differs';
}

function align({ model, tested }: Sides<Line[]>): Partial<Sides<Line>>[] {
  const texts = (lines: Line[]): string[] => lines.map(({ text }) => text);
  const changes = diffArrays(texts(model), texts(tested), { maxEditLength: MAX_EDITS }) ?? [];
  const rows: Partial<Sides<Line>>[] = [];
  const at = { model: 0, tested: 0 };
  const end = { model: 0, tested: 0 };
  const flush = (): void => {
    while (at.model < end.model || at.tested < end.tested) {
      rows.push({
        model: at.model < end.model ? model[at.model++] : undefined,
        tested: at.tested < end.tested ? tested[at.tested++] : undefined,
      });
    }
  };
  for (const { added, removed, count } of changes) {
    if (!added && !removed) flush();
    if (!added) end.model += count;
    if (!removed) end.tested += count;
    if (!added && !removed) flush();
  }
  Object.assign(end, { model: model.length, tested: tested.length });
  flush();
  return rows;
}

function covers(difference: Difference, { place }: Line): boolean {
  const { path } = difference;
  if (isAboutOutcome(difference)) return place === 'status';
  // Lines of XML have no JSONPath, so any that changed may be the one.
  if (place.startsWith('line:')) return path === place || path.startsWith('$');
  return place === path || place.startsWith(`${path}.`) || place.startsWith(`${path}[`);
}

function rowsOf(step: ReportedStep, differences: Difference[]): Row[] {
  const named = differences.flatMap(({ path }) => /^header:(.+)/.exec(path)?.[1] ?? []);
  const headers = [...new Set(['content-type', 'location', ...named])];
  return align(mapSides((side) => responseLines(step[side], step.model, headers))).map((pair) => {
    const changed = pair.model?.text !== pair.tested?.text;
    const reported = differences.some(
      (difference) =>
        // A wrong id can be the very same number on both sides.
        (changed || difference.kind === 'identity') &&
        SIDES.some((side) => pair[side] && covers(difference, pair[side])),
    );
    const compared = !differences.some(isAboutOutcome);
    return { ...pair, state: reported ? 'differs' : changed && compared ? 'noise' : 'same' };
  });
}

/** Marks the words between what the two lines start and end with. */
function markChange(text: string, other: string): Content {
  const [own = [], theirs = []] = [text, other].map((line) => line.match(/[\p{L}\p{N}\\]+|[^]/gu) ?? []);
  let start = 0;
  let end = 0;
  while (start < own.length && own[start] === theirs[start]) start++;
  while (end < Math.min(own.length, theirs.length) - start && own.at(-1 - end) === theirs.at(-1 - end)) end++;
  const [before, middle, after] = [[0, start], [start, own.length - end], [own.length - end]].map((range) =>
    own.slice(...range).join(''),
  );
  return [before, middle && markup`<mark>${middle}</mark>`, after];
}

function cell(row: Row, side: Side): Markup {
  const [line, other] = [row[side], row[side === 'model' ? 'tested' : 'model']];
  if (!line) return markup`<td class="gap"></td>`;
  const kind = line.place === 'status' ? ' status-line' : line.place.startsWith('header:') ? ' header-line' : '';
  const text = row.state === 'differs' && other ? markChange(line.text, other.text) : line.text;
  return markup`<td class="${side}${kind}">${text}</td>`;
}

function writeRows(rows: Row[]): Markup[] {
  const written: Markup[] = [];
  let skipped = 0;
  const flush = (): void => {
    if (skipped > 0) written.push(markup`<tr class="fold"><td colspan="2">${counted(skipped, 'more line')}</td></tr>`);
    skipped = 0;
  };
  for (const [index, row] of rows.entries()) {
    const near = rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(({ state }) => state === 'differs');
    if (written.length < MAX_ROWS && (near || rows.length <= SHORT_RESPONSE || index < 2 * CONTEXT)) {
      flush();
      written.push(markup`<tr class="${row.state}">${SIDES.map((side) => cell(row, side))}</tr>`);
    } else skipped++;
  }
  flush();
  return written;
}

/** The two responses to one step, line against line. */
export function sideBySide(step: ReportedStep, differences: Difference[]): Markup {
  const rows = rowsOf(step, differences);
  const headings = SIDES.map((side) => markup`<th>${side} <span>${formatMs(step[side].ms)}</span></th>`);
  const hasNoise = rows.some(({ state }) => state === 'noise');
  return markup`<table class="sides"><thead><tr>${headings}</tr></thead><tbody>${writeRows(rows)}</tbody></table>${
    hasNoise &&
    markup`<p class="legend">Grey italics: differs too, but does not count here, such as a paired id or a server time.</p>`
  }`;
}
