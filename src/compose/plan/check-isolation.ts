import { PropDiffError } from '../../errors.js';
import type { ComposeModel, Mount, Service } from '../model.js';
import { isDockerSocket, useOf } from './bind-mounts.js';

interface Breach {
  what: string;
  why: string;
  mend: string;
}

const DATA_AT_RISK = 'Both sides would write to it, and a reset would change your data.';
const STACK_AT_RISK = 'The sides could reach each other, or the services that you have running.';

/** Refuses a stack that could not run twice without touching what is the user's. */
export function checkIsolation(model: ComposeModel): void {
  for (const [name, service] of Object.entries(model.services)) {
    const mounts = (service.volumes ?? []).map((mount) => breachOfMount(model, mount));
    const breach = [...mounts, breachOfNetworks(model, service), breachOfNamespaces(service)].find(Boolean);
    if (!breach) continue;
    throw new PropDiffError('usage', {
      title: `The service ${name} uses ${breach.what}`,
      detail: breach.why,
      next: `${breach.mend} A second --compose file can do that and leave yours as it is.`,
    });
  }
}

function breachOfMount(model: ComposeModel, mount: Mount): Breach | undefined {
  const { type, source = '', target, read_only: readOnly } = mount;
  if (isDockerSocket(mount)) {
    return {
      what: "Docker's socket",
      why: 'Through it, it could change your own containers.',
      mend: 'Remove the mount.',
    };
  }
  if (type === 'bind' && !readOnly && useOf(mount) === 'data') {
    return {
      what: `a writable bind mount of data, ${source} at ${target}`,
      why: DATA_AT_RISK,
      mend: `Mount a named volume at ${target} instead, or add :ro if it is only read.`,
    };
  }
  const volume = type === 'volume' ? model.volumes?.[source] : undefined;
  const mend = 'Make it an ordinary named volume, of which each side gets a fresh one.';
  if (volume?.external) return { what: `the external volume ${volume.name ?? source}`, why: DATA_AT_RISK, mend };
  const { driver = 'local', driver_opts: { device, type: fileSystem } = {} } = volume ?? {};
  if (!readOnly && (driver !== 'local' || (device && fileSystem !== 'tmpfs'))) {
    return { what: `the volume ${source}, which is kept in ${device ?? driver}`, why: DATA_AT_RISK, mend };
  }
  return undefined;
}

function breachOfNetworks(model: ComposeModel, service: Service): Breach | undefined {
  const mend = 'Make it an ordinary network, of which each side gets its own.';
  for (const key of Object.keys(service.networks ?? {})) {
    const { external, name = key, driver = '' } = model.networks?.[key] ?? {};
    if (external) return { what: `the external network ${name}`, why: STACK_AT_RISK, mend };
    if (/^(host|macvlan|ipvlan)$/.test(driver))
      return { what: `the ${driver} network ${key}`, why: STACK_AT_RISK, mend };
  }
  return undefined;
}

function breachOfNamespaces(service: Service): Breach | undefined {
  const mode = service.network_mode;
  if (mode && !/^(none|bridge|default|service:.*)$/.test(mode)) {
    const what = mode === 'host' ? 'host networking' : `network_mode: ${mode}`;
    return { what, why: STACK_AT_RISK, mend: 'Remove network_mode, and list the port under ports:.' };
  }
  const references = [service.pid, service.ipc, ...(service.volumes_from ?? [])];
  const outside = service.external_links?.[0] ?? references.find((reference) => reference?.startsWith('container:'));
  if (!outside) return undefined;
  return {
    what: `a container outside the file (${outside})`,
    why: STACK_AT_RISK,
    mend: 'Make it a service of the file.',
  };
}
