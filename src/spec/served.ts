import { PropDiffError } from '../errors.js';
import { parseYaml, type YamlDocument } from '../files/yaml.js';
import { isObject, type Json } from '../json/value.js';

/** Resolves to the body that the model answers at a path, or undefined when it has nothing there. */
export type FetchText = (path: string) => Promise<string | undefined>;

/** Where the common frameworks publish their documents. */
export const USUAL_PATHS = [
  '/openapi.json',
  '/openapi.yaml',
  '/openapi.yml',
  '/swagger.json',
  '/swagger.yaml',
  '/v3/api-docs',
  '/v2/api-docs',
  '/api-docs',
  '/api-docs.json',
  '/api-json',
  '/docs-json',
  '/swagger/v1/swagger.json',
  '/swagger/doc.json',
  '/openapi/v1.json',
  '/q/openapi',
  '/openapi',
  '/docs/json',
  '/documentation/json',
  '/doc',
  '/api/schema',
  '/api/schema/',
  '/api/openapi.json',
  '/api/openapi.yaml',
  '/api/swagger.json',
  '/api/v1/openapi.json',
  '/api/v3/openapi.json',
  '/v1/openapi.json',
  '/apispec_1.json',
  '/.well-known/openapi.json',
];

/** In a spec, `openapi` names a file; in an OpenAPI document it is the version. */
export function isOpenApi(data: Json): boolean {
  if (!isObject(data)) return false;
  return 'swagger' in data || ('openapi' in data && ('paths' in data || /^\d+(\.\d+)*$/.test(String(data.openapi))));
}

export async function findServedDocument(fetchText: FetchText, paths: string[]): Promise<YamlDocument | undefined> {
  for (const path of paths) {
    const text = await fetchText(path);
    if (text === undefined) continue;
    try {
      const document = parseYaml(text, `${path} on the model`);
      if (isOpenApi(document.data)) return document;
    } catch (error) {
      // Many services answer every path with a web page. A broken document, though, is worth its message.
      if (!(error instanceof PropDiffError) || /^(openapi|swagger):|^\s*\{\s*"(openapi|swagger)":/m.test(text))
        throw error;
    }
  }
  return undefined;
}
