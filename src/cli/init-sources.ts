import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PropDiffError } from '../errors.js';
import { readYamlFile } from '../files/yaml.js';
import { isObject, type JsonObject } from '../json/value.js';
import { isOpenApi } from '../spec/served.js';

export interface Sources {
  document?: { file: string; data: JsonObject };
  compose: string[];
  /** Those of the Compose files, merged. */
  services: Record<string, JsonObject>;
}

const COMPOSE_FILES = ['compose.yaml', 'compose.yml', 'docker-compose.yaml', 'docker-compose.yml'];
const DOCUMENT_FILES = ['.', 'api', 'docs', 'openapi', 'spec', 'src/main/resources'].flatMap((folder) =>
  ['openapi', 'swagger'].flatMap((name) => ['yaml', 'yml', 'json'].map((ending) => join(folder, `${name}.${ending}`))),
);

/** What `init` starts from: the files that were named, or else those with the usual names. */
export async function findSources(named: { from?: string; spec?: string; compose?: string[] }): Promise<Sources> {
  const { from, spec } = named;
  const fromCompose = from !== undefined && (await servicesIn(from, 'the file')) !== undefined;
  const compose = [...(fromCompose ? [from] : []), ...(named.compose ?? [])];
  let file = from === undefined || fromCompose ? spec : from;
  if (spec !== undefined && file !== spec) {
    throw usage(`Both ${from} and ${spec} were given as the OpenAPI document`, 'Name one of them.');
  }
  if (file === undefined && compose.length === 0) compose.push(...COMPOSE_FILES.filter(existsSync).slice(0, 1));
  const services: Sources['services'] = {};
  for (const composeFile of compose) {
    const own = await servicesIn(composeFile, 'the Compose file');
    if (!own && composeFile === compose[0]) {
      throw usage(`${composeFile} is not a Compose file`, 'It must have a "services" key.');
    }
    for (const [name, service] of Object.entries(own ?? {})) {
      services[name] = { ...services[name], ...(isObject(service) && service) };
    }
  }
  file ??= DOCUMENT_FILES.map((name) => join(dirname(compose[0] ?? '.'), name)).find(existsSync);
  if (file === undefined && compose.length === 0) {
    throw usage(
      'There is no OpenAPI document or Compose file here to start from',
      'Name one, as in: prop-diff init path/to/openapi.yaml',
    );
  }
  return { document: file === undefined ? undefined : await readDocument(file), compose, services };
}

async function readDocument(file: string): Promise<Sources['document']> {
  const data = await read(file, 'the OpenAPI document');
  if (isOpenApi(data)) return { file, data };
  throw usage(`${file} is not an OpenAPI document`, 'Name a file with an "openapi" key, or a Compose file.');
}

/** Read without Docker, since only names are wanted. Undefined for a file that is not Compose's. */
async function servicesIn(file: string, what: string): Promise<JsonObject | undefined> {
  const data = await read(file, what);
  if (isOpenApi(data) || 'openapi' in data || 'endpoints' in data) return undefined;
  return isObject(data.services) ? data.services : Array.isArray(data.include) ? {} : undefined;
}

async function read(file: string, what: string): Promise<JsonObject> {
  if (/^https?:\/\//.test(file)) throw usage('A document is never fetched from a URL', 'Save it, and name the file.');
  const { data } = await readYamlFile(file, what);
  return isObject(data) ? data : {};
}

function usage(title: string, next: string): PropDiffError {
  return new PropDiffError('usage', { title, next });
}
