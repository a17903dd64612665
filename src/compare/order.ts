import { isObject, jsonEqual, type Json } from '../json/value.js';
import type { Sides } from '../sides.js';
import { ownIdOf } from './align.js';
import type { Call } from './call.js';
import { fieldOf } from './field.js';
import type { Detail } from './knowledge.js';
import type { Scope } from './scope.js';
import type { Site } from './site.js';
import { parseTime } from './time.js';

const SORTING = /sort|order|^by$|^dir|^asc|^desc(ending)?$|revers/i;
const PAGING = /limit|offset|page|size|skip|take|top|first|last|max|count|cursor|after|before|start|end/i;
/** Each way to sort is learned apart. Past this many, the rest are junk values that the service ignores. */
const MAX_SORT_KEYS = 12;
/** A column must show this many values in order before it is taken to be sorted without a replay. */
const MIN_SORTED_VALUES = 4;
/** Two lists of this many random ids are both in order by chance once in 576 times. */
const MIN_SORTED_IDS = 4;

/** The items that both lists hold. */
export interface Arrangement {
  /** Each in its side's own order. */
  items: Sides<Json[]>;
  /** For each tested item, the place of its match in `items.model`. */
  sources: number[];
}

type Cell = Json | undefined;

function cell(item: Cell, column: string): Cell {
  return isObject(item) ? item[column] : item;
}

function columnsOf(items: Json[]): string[] {
  const [first] = items;
  return isObject(first) ? Object.keys(first) : [''];
}

/** The part of a request that could choose the order, so that unsorted requests never excuse sorted ones. */
export function sortKeyOf({ input }: Call, items: Json[]): string {
  const { query = {}, body } = input.model;
  const columns = isObject(items[0]) ? columnsOf(items) : [];
  const parts = Object.entries({ ...(isObject(body) ? body : {}), ...query }).flatMap(([name, value]) => {
    const text = JSON.stringify(value).replaceAll('"', '');
    const namesColumn = name in query && columns.includes(text.replace(/^[-+]|[ :,](asc|desc)$/i, ''));
    if (!namesColumn && (!SORTING.test(name) || fieldOf(name).role === 'foreign')) return [];
    return `${name}=${namesColumn || /^[-+[{]*[a-z][\w .,:[\]{}-]{2,40}$/i.test(text) ? text : '?'}`;
  });
  return `?${parts.sort().join('&')}`;
}

/** What was learned about the order of this list, if its order is free for this request. */
export function freeOrder(scope: Scope, site: Site, sortKey: string): Detail | undefined {
  const detail = scope.knowledge.about(site, 'order');
  const keys = detail?.requests ?? [];
  return detail && (!detail.requests || keys.includes(sortKey) || keys.length >= MAX_SORT_KEYS) ? detail : undefined;
}

/** Whether the model may hold other items each time: a page of a list in no fixed order, or a random pick. */
export function isSample(scope: Scope, site: Site, items: Sides<Json[]>): boolean {
  if (items.model.length !== items.tested.length) return false;
  const detail = freeOrder(scope, site, sortKeyOf(scope.call, items.model));
  if (!detail) return false;
  const paged = Object.keys(scope.call.input.model.query ?? {}).some((name) => PAGING.test(name));
  return paged || (detail.sampled?.some((length) => items.model.length >= Number(length)) ?? false);
}

/** 1 or -1 for values that only rise or only fall, 0 for equal ones, and undefined otherwise. */
function directionOf(values: Cell[]): number | undefined {
  const known = values.filter((value) => typeof value === 'string' || typeof value === 'number');
  let direction = 0;
  for (let i = 1; i < known.length; i++) {
    const [a = 0, b = 0] = [known[i - 1], known[i]];
    const step = a < b ? 1 : a > b ? -1 : 0;
    if (step !== 0 && step === -direction) return undefined;
    direction ||= step;
  }
  return direction;
}

function isSorted(values: Cell[]): boolean {
  const folded = values.map((value) => (typeof value === 'string' ? value.toLowerCase() : value));
  return new Set(values).size >= MIN_SORTED_VALUES && Boolean(directionOf(values) ?? directionOf(folded));
}

function isGrouped(values: Cell[]): boolean {
  return values.filter((value, i) => i === 0 || value !== values[i - 1]).length === new Set(values).size;
}

function keepsColumn({ items, sources }: Arrangement, column: string): boolean {
  return sources.every((source, i) => jsonEqual(cell(items.model[source], column), cell(items.model[i], column)));
}

function valuesOf({ items }: Arrangement, column: string): Sides<Cell[]> {
  return {
    model: items.model.map((item) => cell(item, column)),
    tested: items.tested.map((item) => cell(item, column)),
  };
}

/** What two replays of the model that came in these orders say about the list. */
export function describeOrder(arrangement: Arrangement, sortKey: string): Detail {
  const detail = { requests: [sortKey], sorted: [] as string[], shuffled: [] as string[] };
  for (const column of columnsOf(arrangement.items.model)) {
    const values = valuesOf(arrangement, column);
    const byClock =
      parseTime(values.model[0]) && directionOf(values.model) !== undefined && directionOf(values.tested) !== undefined;
    if (byClock) continue;
    if (!keepsColumn(arrangement, column)) detail.shuffled.push(`${sortKey} ${column}`);
    else if (values.model.some((value) => !jsonEqual(value, values.model[0])))
      detail.sorted.push(`${sortKey} ${column}`);
  }
  return detail;
}

/** In a list whose ties fall at random: a column by which the model sorts and the tested side does not. */
export function brokenColumn(arrangement: Arrangement, detail: Detail, sortKey: string): string | undefined {
  return columnsOf(arrangement.items.model).find((column) => {
    const name = `${sortKey} ${column}`;
    if (detail.shuffled?.includes(name) || keepsColumn(arrangement, column)) return false;
    const { model, tested } = valuesOf(arrangement, column);
    if (arrangement.sources.every((source, i) => jsonEqual(model[source], tested[i]))) {
      return isSorted(model) || (detail.sorted?.includes(name) === true && isGrouped(model));
    }
    // Each side has ids or clocks of its own here, and must sort by its own.
    return isSorted(model) && directionOf(tested) !== 0 && directionOf(tested) !== directionOf(model);
  });
}

/** Both sides sort by an id that each drew at random, so the order is as random as the ids. */
export function isSortedByRandomId(site: Site, { items, sources }: Arrangement): boolean {
  if (sources.length < MIN_SORTED_IDS) return false;
  const [model = [], tested = []] = [items.model, items.tested].map((list) =>
    list.map((item) => (isObject(item) ? String(ownIdOf(site.item(), item)?.id ?? '') : item)),
  );
  const drawn =
    model.some((id) => typeof id === 'string' && /\D/.test(id)) &&
    sources.every((source, i) => model[source] !== tested[i]);
  return drawn && Boolean(directionOf(model)) && directionOf(model) === directionOf(tested);
}

/** Both sides sort by their clocks, and the items that changed places fell in one tick on one side only. */
export function isTieOfClocks(site: Site, arrangement: Arrangement): boolean {
  const explained = columnsOf(arrangement.items.model).some((column) => {
    const values = valuesOf(arrangement, column);
    const [model = [], tested = []] = [values.model, values.tested].map((list) =>
      list.map((value) => parseTime(value)?.ms),
    );
    if (model.includes(undefined) || tested.includes(undefined)) return false;
    if (!((directionOf(model) ?? NaN) * (directionOf(tested) ?? NaN) >= 0)) return false;
    return arrangement.sources.every((source, i) => {
      const before = arrangement.sources[i - 1] ?? -1;
      return before < source || (model[before] === model[source]) !== (tested[i - 1] === tested[i]);
    });
  });
  site.orderBroken ||= !explained;
  return !site.orderBroken;
}
