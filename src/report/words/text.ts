import { visible } from '../visible.js';

/** Visible, and at most `limit` characters long. */
export function clip(text: string, limit: number): string {
  const shown = visible(text.slice(0, 2 * limit + 2));
  if (shown.length <= limit) return shown;
  return `${shown.slice(0, limit - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 call`, `1,200 calls`. */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatMs(ms: number): string {
  if (ms < 9.95) return `${ms.toFixed(1)} ms`;
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)} s`;
  const seconds = Math.round(ms / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** The first `limit` names, and how many more there are. */
export function listSome(names: string[], limit: number): string {
  const shown = names.slice(0, limit).map((name) => clip(name, 80));
  return shown.join(', ') + (names.length > limit ? ` and ${formatCount(names.length - limit)} more` : '');
}
