import type { Difference } from '../../difference.js';
import { stringifyJson } from '../../json/text.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { mapSides, SIDES, type Sides } from '../../sides.js';
import type { ReportedStep } from '../report.js';

function recordsIn(list: Json | undefined): JsonObject[] {
  return Array.isArray(list) && list.every(isObject) ? list : [];
}

/** Whether the field gives each item a name of its own, and the same on both sides, which a paired id does not. */
function tellsApart(field: string, lists: Sides<JsonObject[]>): boolean {
  const names = mapSides((side) => new Set(lists[side].map((item) => stringifyJson(item[field] ?? null))));
  const shared = [...names.model].filter((name) => names.tested.has(name));
  return SIDES.every((side) => names[side].size === lists[side].length) && shared.length > names.model.size / 2;
}

/** Two orders of the same records, each record cut down to one field. The field they are sorted by is preferred. */
export function abridgeOrder(
  difference: Difference,
  step: ReportedStep | undefined,
): (Sides<Json[]> & { field: string }) | undefined {
  const lists = mapSides((side) => recordsIn(difference[side]));
  const query = step?.request.path.split('?')[1] ?? '';
  const hints: string[] = `${query} ${/sorts by (.*)/.exec(difference.note ?? '')?.[1] ?? ''}`.match(/\w+/g) ?? [];
  const fields = Object.keys(lists.model[0] ?? {}).filter((field) => tellsApart(field, lists));
  const field = fields.find((name) => hints.includes(name)) ?? fields[0];
  if (field === undefined) return undefined;
  return { field, ...mapSides((side) => lists[side].map((item) => item[field] ?? null)) };
}
