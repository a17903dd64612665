import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { listOf } from '../schema/parts.js';
import { textOf } from './reader.js';

/** The path before an operation's own: `basePath`, or that of the first server of the innermost level that has any. */
export function basePathOf(document: JsonObject, pathItem: JsonObject, operation: JsonObject): string {
  const [server] = [operation, pathItem, document].flatMap((level) => listOf(level.servers));
  const path = server === undefined ? (textOf(document.basePath) ?? '') : pathOfServer(server);
  const segments = path.split('/').filter((segment) => segment !== '' && segment !== '.');
  return segments.map((segment) => `/${segment}`).join('');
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
