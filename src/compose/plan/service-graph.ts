import { serviceOf, type ComposeModel, type Service } from '../model.js';

/** The names under which other containers reach the service. */
export function hostNamesOf(name: string, service: Service): string[] {
  const aliases = Object.values(service.networks ?? {}).flatMap((network) => network?.aliases ?? []);
  return [name, service.container_name, service.hostname, ...aliases].filter((host) => host !== undefined);
}

/** The given services and all that they need, directly or not. */
export function withNeeds(model: ComposeModel, names: Iterable<string>): Set<string> {
  const needed = new Set(names);
  for (const name of needed) for (const other of needsOf(model, serviceOf(model, name))) needed.add(other);
  return needed;
}

/** Many files have no `depends_on`, and only name the database in a URL or in a variable such as DB_HOST. */
function needsOf(model: ComposeModel, service: Service): string[] {
  const declared = new Set([
    ...Object.keys(service.depends_on ?? {}),
    ...[...(service.links ?? []), ...(service.volumes_from ?? [])].map((link) => link.split(':')[0]),
    ...[service.network_mode, service.pid, service.ipc].map((mode) => /^service:(.+)/.exec(mode ?? '')?.[1]),
  ]);
  const hosts = new Set(hostsNamedBy(service));
  return Object.entries(model.services)
    .filter(([name, other]) => declared.has(name) || hostNamesOf(name, other).some((host) => hosts.has(host)))
    .map(([name]) => name);
}

const HOST_VARIABLE = /HOST|SERVER|ADDR|ENDPOINT|BROKER|NODES/i;
const HOST_IN_TEXT =
  /(?:@|\/\/(?![^/\s]*@)|\b(?:host|server)=|(?:^|\s)(?:-h|--host)\s+)([\w.-]+)|([\w.-]+):\d{2,5}\b/gi;

function hostsNamedBy({ environment, command, entrypoint }: Service): string[] {
  const variables = Object.entries(environment ?? {});
  const texts = [...variables.map(([, value]) => value ?? ''), [...(entrypoint ?? []), ...(command ?? [])].join(' ')];
  return [
    ...variables.flatMap(([key, value]) => (HOST_VARIABLE.test(key) ? (value ?? '').split(/[,\s]+/) : [])),
    ...texts.flatMap((text) => [...text.matchAll(HOST_IN_TEXT)].map((match) => match[1] ?? match[2] ?? '')),
  ];
}

/** Whether two services run the same code, as an application and its migration job or worker do. */
export function sameImage(a: Service, b: Service): boolean {
  if (a.image !== undefined && a.image === b.image) return true;
  return a.build !== undefined && JSON.stringify(a.build) === JSON.stringify(b.build);
}
