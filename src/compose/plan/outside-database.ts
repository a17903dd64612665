import { PropDiffError } from '../../errors.js';
import type { Sides } from '../../sides.js';
import type { ComposeModel, Service, SideModel } from '../model.js';
import { hostNamesOf } from './service-graph.js';

interface Connection {
  service: string;
  variable: string;
  host: string;
  /** The port and the database's name, as far as they are given. */
  rest: string;
}

const DATABASE_URL =
  /\b(?:postgres(?:ql)?|mysql|mariadb|mongodb|rediss?|valkey|sqlserver|mssql)(?:\+\w+)?:\/\/(?:[^/\s]*@)?([\w.-]+)([^?\s]*)/i;
const HOST_VARIABLE =
  /^((?:.*_)?(?:DB|DATABASE|PG|POSTGRES|POSTGRESQL|MYSQL|MARIADB|MONGO|MONGODB|REDIS)_?)HOST(?:NAME)?$/i;
const INSIDE_CONTAINER = /^(localhost|127\..*|0\.0\.0\.0)$/;

/** A database of the file is copied for each side. One outside it cannot be, and is probably the user's real one. */
export function checkOutsideDatabases(sides: Sides<SideModel>): void {
  const tested = outsideConnections(sides.tested.model);
  const shared = outsideConnections(sides.model.model).find(({ host, rest }) =>
    tested.some((other) => other.host === host && other.rest === rest),
  );
  if (!shared) return;
  throw new PropDiffError('usage', {
    title: `Both sides would use one database outside the Compose file, at ${shared.host}`,
    detail: `${shared.variable} of the service ${shared.service} names it. Each side would see the other's writes, and they would stay there.`,
    next: 'Add the database to the file as a service. Or start the sides yourself, and give --model-url and --tested-url.',
  });
}

function outsideConnections(model: ComposeModel): Connection[] {
  const services = Object.entries(model.services);
  const inside = new Set(
    services.flatMap(([name, service]) => [
      ...hostNamesOf(name, service),
      ...Object.values(service.networks ?? {}).map((network) => network?.ipv4_address),
    ]),
  );
  return services.flatMap(([name, service]) =>
    connectionsOf(name, service).filter(
      ({ host }) => !inside.has(host) && !INSIDE_CONTAINER.test(host) && leadsOut(host, service),
    ),
  );
}

/** A name without a dot means nothing outside the stack, unless `extra_hosts` gives it an address. */
function leadsOut(host: string, { extra_hosts: extra = [] }: Service): boolean {
  const names = Array.isArray(extra) ? extra.map((entry) => entry.split(/[=:]/)[0]) : Object.keys(extra);
  return /^[\w-]+(\.[\w-]+)+$/.test(host) || names.includes(host);
}

function connectionsOf(service: string, { environment = {} }: Service): Connection[] {
  return Object.entries(environment).flatMap(([variable, value]) => {
    const [, host, rest = ''] = DATABASE_URL.exec(value ?? '') ?? [];
    if (host) return { service, variable, host, rest };
    const prefix = HOST_VARIABLE.exec(variable)?.[1];
    if (prefix === undefined || !value) return [];
    const others = ['PORT', 'NAME', 'DATABASE', 'DB'].map((suffix) => environment[prefix + suffix]);
    return { service, variable, host: value.replace(/:\d+$/, ''), rest: others.join('/') };
  });
}
