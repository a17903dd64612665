import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { listOf } from '../schema/parts.js';
import { entriesOf, textOf, type Reader } from './reader.js';

/** A way to sign in that a document declares. Flows that need a browser count as `bearer`: the user brings a token. */
export type SecurityScheme = { id: string } & (
  | { kind: 'basic' | 'bearer' | 'mutualTls' }
  | { kind: 'apiKey'; in: string; name: string }
  | { kind: 'clientCredentials' | 'password'; tokenUrl: string; scopes: string[] }
);

/** The declared schemes, those that most operations ask for first. */
export function readSecurity(operations: JsonObject[], reader: Reader): SecurityScheme[] {
  const { document } = reader;
  const uses = new Map<string, number>();
  for (const requirement of operations.flatMap((operation) => listOf(operation.security ?? document.security))) {
    for (const [id] of entriesOf(requirement)) uses.set(id, (uses.get(id) ?? 0) + 1);
  }
  const declared = isObject(document.components) ? document.components.securitySchemes : undefined;
  return entriesOf(declared ?? document.securityDefinitions)
    .flatMap(([id, scheme]) => schemeOf(id, scheme, reader) ?? [])
    .sort((a, b) => (uses.get(b.id) ?? 0) - (uses.get(a.id) ?? 0));
}

function schemeOf(id: string, entry: Json, reader: Reader): SecurityScheme | undefined {
  let scheme: JsonObject;
  try {
    scheme = reader.references.follow(entry) ?? {};
  } catch {
    reader.warnings.add(`the security scheme ${id} is left out: its $ref cannot be followed`);
    return undefined;
  }
  const type = String(scheme.type === 'http' ? scheme.scheme : scheme.type).toLowerCase();
  const name = textOf(scheme.name);
  if (type === 'basic') return { id, kind: 'basic' };
  if (type === 'mutualtls') return { id, kind: 'mutualTls' };
  if (type === 'apikey' && name) return { id, kind: 'apiKey', in: textOf(scheme.in) ?? 'header', name };
  if (type === 'oauth2') return flowOf(id, scheme) ?? { id, kind: 'bearer' };
  return type === 'bearer' || type === 'openidconnect' ? { id, kind: 'bearer' } : undefined;
}

function flowOf(id: string, scheme: JsonObject): SecurityScheme | undefined {
  const flows = isObject(scheme.flows)
    ? scheme.flows
    : { [scheme.flow === 'application' ? 'clientCredentials' : String(scheme.flow)]: scheme };
  for (const kind of ['clientCredentials', 'password'] as const) {
    const flow = flows[kind];
    const tokenUrl = isObject(flow) && textOf(flow.tokenUrl);
    if (tokenUrl) return { id, kind, tokenUrl, scopes: entriesOf(flow.scopes).map(([scope]) => scope) };
  }
  return undefined;
}
