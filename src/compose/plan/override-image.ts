import { sep } from 'node:path';
import { serviceOf, type Service, type SideModel, type Warn } from '../model.js';
import { useOf } from './bind-mounts.js';
import { sameImage } from './service-graph.js';

/** Puts the image in place of the application's. With `siblings`, also for the jobs and workers that run its code. */
export function overrideImage({ model, app }: SideModel, image: string, siblings: boolean, warn: Warn): void {
  const original = { ...serviceOf(model, app) };
  for (const [name, service] of Object.entries(model.services)) {
    if (name !== app && !(siblings && sameImage(service, original))) continue;
    dropSourceMounts(name, service, original.build?.context, warn);
    service.image = image;
    delete service.build;
    if (service.pull_policy === 'build') delete service.pull_policy;
  }
}

/** A development file mounts the working tree over the image's code. Both sides would then run the same version. */
function dropSourceMounts(name: string, service: Service, context: string | undefined, warn: Warn): void {
  service.volumes = service.volumes?.filter((mount) => {
    if (mount.type !== 'bind' || useOf(mount) !== 'code') return true;
    const builtIn = context !== undefined && (mount.source + sep).startsWith(context + sep);
    warn(
      builtIn
        ? `The mount of ${mount.source} in ${name} is left out, because it would hide the code of the image given.`
        : `${name} mounts code from ${mount.source} at ${mount.target}. It hides whatever the image given holds there.`,
    );
    return !builtIn;
  });
}
