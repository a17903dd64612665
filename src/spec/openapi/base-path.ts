import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { listOf } from '../schema/parts.js';
import { textOf, type Reader } from './reader.js';

/** The path before an operation's own: `basePath`, or that of the first server of the innermost level that lists one. */
export function basePathOf(pathItem: JsonObject, operation: JsonObject, reader: Reader): string {
  const { document } = reader;
  const [server] = [operation, pathItem, document].flatMap((level) => listOf(level.servers));
  const path = server === undefined ? (textOf(document.basePath) ?? '') : pathOfServer(server);
  const segments = path.split('/').filter((segment) => segment !== '' && segment !== '.');
  const base = segments.map((segment) => `/${segment}`).join('');
  if (base === '' || !allPathsStartWith(base, document)) return base;
  reader.warnings.add(`every path starts with the base path ${base} already, so it is not added again`);
  return '';
}

/** Generators write the prefix into each path, and people then name it in `servers` too. */
function allPathsStartWith(base: string, { paths }: JsonObject): boolean {
  return isObject(paths) && Object.keys(paths).every((path) => path.startsWith(`${base}/`) || path.startsWith('x-'));
}

function pathOfServer(server: Json): string {
  const { url, variables } = isObject(server) ? server : { url: server, variables: undefined };
  const filled = (textOf(url) ?? '').replace(/\{+([^{}]*)\}+/g, (_, name: string) => {
    const variable = isObject(variables) ? variables[name] : undefined;
    return isObject(variable) ? String(variable.default ?? listOf(variable.enum)[0] ?? '') : '';
  });
  // A host is also written without its scheme, as in `localhost:8080/api`.
  return filled
    .replace(/[?#].*/, '')
    .replace(/^([a-z\d+.-]*:)?\/\/[^/]*|^(localhost|[\w-]+[.:][a-z\d])[^/]*(?<!^v[\d.]+)(?=\/|$)/i, '');
}
