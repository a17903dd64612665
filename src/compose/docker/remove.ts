import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../errors.js';
import type { Docker } from './connect.js';

type Labels = Record<string, string> | null | undefined;
export type ResourceKind = 'containers' | 'networks' | 'volumes' | 'images';

interface Found {
  labels: Labels;
  remove(): Promise<unknown>;
}

/** In the order of removal: nothing else can go while a container uses it. */
const STAGES: ResourceKind[][] = [['containers'], ['networks', 'volumes', 'images']];
/** A removal fails while another, by Compose or by a second run, is still under way. */
const ATTEMPTS = 40;
const RETRY_MS = 100;

const FIND: Record<ResourceKind, (docker: Docker, filters: string) => Promise<Found[]>> = {
  containers: async (docker, filters) =>
    (await docker.listContainers({ all: true, filters })).map(({ Id, Labels }) => ({
      labels: Labels,
      remove: () => docker.getContainer(Id).remove({ force: true, v: true }),
    })),
  networks: async (docker, filters) =>
    (await docker.listNetworks({ filters })).map(({ Id, Labels }) => ({
      labels: Labels,
      remove: () => docker.getNetwork(Id).remove(),
    })),
  volumes: async (docker, filters) =>
    ((await docker.listVolumes({ filters })).Volumes ?? []).map(({ Name, Labels }) => ({
      labels: Labels,
      remove: () => docker.getVolume(Name).remove(),
    })),
  images: async (docker, filters) =>
    (await docker.listImages({ filters })).map(({ Id, Labels }) => ({
      labels: Labels,
      remove: () => docker.getImage(Id).remove({ force: true }),
    })),
};

export interface Selection {
  /** `name` or `name=value`. */
  label: string;
  where?(labels: Record<string, string>): boolean;
  /** Default: all. */
  kinds?: ResourceKind[];
}

/** Kills and removes what bears the label, with the containers' anonymous volumes. Throws if something stays. */
export async function removeLabelled(docker: Docker, { label, where = () => true, kinds }: Selection): Promise<void> {
  const filters = JSON.stringify({ label: [label] });
  for (const stage of STAGES) {
    const wanted = stage.filter((kind) => kinds?.includes(kind) ?? true);
    for (let attempt = 1; ; attempt++) {
      const found = (await Promise.all(wanted.map((kind) => FIND[kind](docker, filters)))).flat();
      const results = await Promise.allSettled(
        found.filter(({ labels }) => where(labels ?? {})).map((it) => it.remove()),
      );
      const failure = results.find((result) => result.status === 'rejected');
      if (!failure) break;
      if (attempt === ATTEMPTS) throw new Error(messageOf(failure.reason));
      await sleep(RETRY_MS);
    }
  }
}
