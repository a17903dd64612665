import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseDocument } from 'yaml';
import { PropDiffError } from '../errors.js';
import { readTextFile } from '../files/read-text.js';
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
      throw usage(`${composeFile} is not a Compose file`, 'It must be valid YAML with a "services" key.');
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
  refuseUrl(file);
  const { data } = await readYamlFile(file, 'the OpenAPI document');
  if (isObject(data) && isOpenApi(data)) return { file, data };
  throw usage(`${file} is not an OpenAPI document`, 'Name a file with an "openapi" key, or a Compose file.');
}

/** Read leniently and without Docker: Compose has tags of its own, and the run is the judge of the file's errors. */
async function servicesIn(file: string, what: string): Promise<JsonObject | undefined> {
  refuseUrl(file);
  const text = await readTextFile(file, what);
  if (!/^(services|include)\s*:|"services"\s*:/m.test(text)) return undefined;
  const document = parseDocument(text, { merge: true });
  if (document.errors.length > 0 || document.has('paths')) return undefined;
  try {
    const { services } = document.toJS({ maxAliasCount: 10_000 }) as JsonObject;
    return isObject(services) ? services : {};
  } catch {
    return undefined;
  }
}

function refuseUrl(file: string): void {
  if (/^https?:\/\//.test(file)) throw usage('A document is never fetched from a URL', 'Save it, and name the file.');
}

function usage(title: string, next: string): PropDiffError {
  return new PropDiffError('usage', { title, next });
}
