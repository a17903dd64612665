import { stringifyJson } from '../../json/text.js';
import { isObject, jsonEqual, type Json } from '../../json/value.js';
import type { Sides } from '../../sides.js';
import { escapeCharacter, visible } from '../visible.js';
import { clip, counted, formatCount } from './text.js';

/** What fits on a line or two beside its label. */
const VALUE_WIDTH = 160;
/** A shorter repetition, such as the zeros of a UUID, is easier to read as it is. */
const MIN_RUN_LENGTH = 24;
const MIN_LIKE_ITEMS = 5;
const RUN = /(.{1,24}?)\1{7,}/suy;

/** Words that stand in place of a string, by that string. */
export type Labels = ReadonlyMap<string, string>;

/** Cuts text into plain stretches and runs of one repeated unit. Stops once there is more than `width` to show. */
function splitRuns(text: string, width: number): { unit: string; times: number }[] {
  const pieces = [];
  let plain = '';
  for (let at = 0, shown = 0; at < text.length && shown <= width; shown++) {
    RUN.lastIndex = at;
    const [run = '', unit = ''] = RUN.exec(text) ?? [];
    if (run.length >= MIN_RUN_LENGTH) {
      if (plain) pieces.push({ unit: plain, times: 1 });
      pieces.push({ unit, times: run.length / unit.length });
      plain = '';
      at += run.length;
    } else {
      const character = String.fromCodePoint(text.codePointAt(at) ?? 0);
      plain += character;
      at += character.length;
    }
  }
  return plain || !text ? [...pieces, { unit: plain, times: 1 }] : pieces;
}

function quote(text: string): string {
  const quoted = visible(stringifyJson(text));
  // A letter with a combining accent looks just like its precomposed twin.
  return text === text.normalize() ? quoted : quoted.replace(/\p{M}/gu, escapeCharacter);
}

function showString(text: string, width: number): string {
  const shown = splitRuns(text, width)
    .map(({ unit, times }) => (times === 1 ? quote(unit) : `${quote(unit)} × ${formatCount(times)}`))
    .join(' + ');
  return shown.length <= width ? shown : `${clip(shown, width)} (${counted([...text].length, 'character')})`;
}

/** Text that is not a JSON string, such as a path or a form, with its runs folded. */
export function showText(text: string, width = VALUE_WIDTH): string {
  const pieces = splitRuns(text, width).map(({ unit, times }) =>
    times === 1 ? unit : `<${quote(unit)} × ${formatCount(times)}>`,
  );
  return clip(pieces.join(''), width);
}

/** Shows members until the width is used up, and counts the rest. */
function showMembers<T>(members: T[], width: number, show: (member: T, width: number) => string): string {
  const shown: string[] = [];
  let left = width;
  for (const member of members) {
    if (left <= 0) return [...shown, `… ${formatCount(members.length - shown.length)} more`].join(', ');
    const text = show(member, left);
    shown.push(text);
    left -= text.length + 2;
  }
  return shown.join(', ');
}

/** One line of about `width` characters, as near to JSON as that allows. */
export function showValue(value: Json, width = VALUE_WIDTH, labels?: Labels): string {
  if (typeof value === 'string') return labels?.get(value) ?? showString(value, Math.max(width, 40));
  if (Array.isArray(value)) {
    const [first = null] = value;
    if (value.length >= MIN_LIKE_ITEMS && value.every((item) => jsonEqual(item, first))) {
      return `[${showValue(first, width - 2, labels)}] × ${formatCount(value.length)}`;
    }
    return `[${showMembers(value, width - 2, (item, left) => showValue(item, left, labels))}]`;
  }
  if (!isObject(value)) return clip(stringifyJson(value), VALUE_WIDTH);
  const showEntry = ([key, item]: [string, Json], left: number): string => {
    const name = showString(key, 60);
    return `${name}: ${showValue(item, left - name.length - 2, labels)}`;
  };
  return `{${showMembers(Object.entries(value), width - 2, showEntry)}}`;
}

/** Two values to be told apart. Long strings that start alike are shown from just before they part. */
export function showPair({ model, tested }: Partial<Sides<Json>>): Sides<string> {
  const show = (value: Json | undefined): string => (value === undefined ? '(absent)' : showValue(value));
  const shown = { model: show(model), tested: show(tested) };
  if (typeof model !== 'string' || typeof tested !== 'string') return shown;
  if (Math.max(shown.model.length, shown.tested.length) <= VALUE_WIDTH) return shown;
  let alike = 0;
  while (alike < model.length && model[alike] === tested[alike]) alike++;
  if (alike < VALUE_WIDTH / 2) return shown;
  const from = alike - 20;
  const showEnd = (text: string): string => `(${counted(from, 'character')} alike) + ${show(text.slice(from))}`;
  return { model: showEnd(model), tested: showEnd(tested) };
}
