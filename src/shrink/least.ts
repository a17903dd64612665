/** Past this gap, a threshold that is no landmark is not worth a reset for every bit. */
const MOST_BISECTIONS = 12;

/**
 * Lowers `high`, which diverges, towards `low`, which does not. Limits mostly sit at a landmark,
 * so those are bisected first, and one step below the result tells whether to look between them.
 */
export async function lowerTo(
  low: bigint,
  high: bigint,
  landmarks: readonly bigint[],
  diverges: (size: bigint) => Promise<boolean>,
): Promise<void> {
  const probe = async (size: bigint): Promise<boolean> => {
    const found = await diverges(size);
    if (found) high = size;
    else low = size;
    return found;
  };
  const oneLess = async (): Promise<boolean> => high - 1n > low && probe(high - 1n);
  // The generator aims at boundaries, so a value that is a landmark is often the least already.
  if (landmarks.includes(high) && !(await oneLess())) return;
  for (;;) {
    const between = landmarks.filter((size) => size > low && size < high);
    const middle = between[Math.floor(between.length / 2)];
    if (middle === undefined) break;
    await probe(middle);
  }
  if (!(await oneLess()) || (await probe(low + 1n))) return;
  for (let left = MOST_BISECTIONS; left > 0 && high - low > 1n; left--) await probe((low + high) / 2n);
}
