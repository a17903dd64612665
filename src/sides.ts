export type Side = 'model' | 'tested';
export type Sides<T> = Record<Side, T>;

export const SIDES: readonly Side[] = ['model', 'tested'];

export function mapSides<T>(make: (side: Side) => T): Sides<T> {
  return { model: make('model'), tested: make('tested') };
}

/** Waits for both sides even when one fails, so that cleanup never races work still under way. */
export async function onBothSides<T>(work: (side: Side) => Promise<T>): Promise<Sides<T>> {
  const [model, tested] = await Promise.allSettled([work('model'), work('tested')]);
  if (model.status === 'rejected') throw model.reason;
  if (tested.status === 'rejected') throw tested.reason;
  return { model: model.value, tested: tested.value };
}
