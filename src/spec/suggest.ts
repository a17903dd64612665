/** The candidate that `word` is most likely a slip for. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = word.length <= 5 ? 2 : 3;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** Enough to recognise the right one, few enough to read. */
const MAX_LISTED = 25;

/** The next step for a word that is not among the `known` ones. */
export function suggest(word: string, known: Iterable<string>, whenNone = 'Remove it.'): string {
  const names = [...new Set(known)];
  const guess = nearest(word, names);
  if (guess !== undefined) return `Did you mean "${guess}"?`;
  if (names.length === 0) return whenNone;
  return `Use one of: ${names.slice(0, MAX_LISTED).join(', ')}${names.length > MAX_LISTED ? ', …' : '.'}`;
}

/** Edits between two words, where swapping neighbours counts as one. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = (above[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]);
      const swap = swapped ? (before[j - 2] ?? Infinity) + 1 : Infinity;
      row.push(Math.min((above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, replace, swap));
    }
    [before, above] = [above, row];
  }
  return above[b.length] ?? 0;
}
