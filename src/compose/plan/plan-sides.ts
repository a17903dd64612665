import { mapSides, SIDES, type Sides } from '../../sides.js';
import type { ComposeTarget, StartOptions } from '../../targets/pair.js';
import { startTogether } from '../../targets/together.js';
import { serviceOf, type Warn } from '../model.js';
import type { Workspace } from '../workspace.js';
import { checkIsolation } from './check-isolation.js';
import { Images } from './images.js';
import { checkOutsideDatabases } from './outside-database.js';
import { overrideImage } from './override-image.js';
import { appNames, modelOfImages, splitSides } from './split-sides.js';
import { readModel } from './read-model.js';
import { sameImage } from './service-graph.js';
import { planStack, type StackPlan } from './stack-plan.js';

/** From the user's files to two Compose projects that are ready to start. Every refusal comes before any pull or build. */
export async function planSides(
  target: ComposeTarget,
  workspace: Workspace,
  options: StartOptions,
  warn: Warn,
): Promise<Sides<StackPlan>> {
  const apps = appNames(target);
  const file =
    target.files.length > 0 ? await readModel(target, Object.values(apps), options.signal) : modelOfImages(target);
  const sides = splitSides(file, target, warn);
  // Two services on one image, such as a bare runtime, say nothing about whose code a third one runs.
  const original = mapSides((side) => serviceOf(file, apps[side]));
  const siblings = apps.model === apps.tested || !sameImage(original.model, original.tested);
  for (const side of SIDES) {
    const image = target.images[side];
    if (image) overrideImage(sides[side], image, siblings, warn);
    checkIsolation(sides[side].model);
  }
  checkOutsideDatabases(sides);

  const cancel = new AbortController();
  const images = new Images(file, workspace, { ...options, signal: AbortSignal.any([options.signal, cancel.signal]) });
  try {
    return await startTogether(options, (side) =>
      planStack(sides[side], target.port, images, workspace).catch((error: unknown) => {
        cancel.abort(error);
        throw error;
      }),
    );
  } finally {
    await images.settled();
  }
}
