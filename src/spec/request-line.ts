export const METHODS = ['GET', 'HEAD', 'OPTIONS', 'POST', 'PUT', 'PATCH', 'DELETE', 'TRACE', 'QUERY'];

/** Reads `POST /path`, with the method in any case. The path keeps its query. */
export function parseRequestLine(text: string): { method: string; path: string } | undefined {
  const [, verb = '', path = ''] = /^\s*([A-Za-z]+)\s+(\/\S*)\s*$/.exec(text) ?? [];
  const method = verb.toUpperCase();
  return METHODS.includes(method) ? { method, path } : undefined;
}
