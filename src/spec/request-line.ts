export const METHODS = ['GET', 'HEAD', 'OPTIONS', 'POST', 'PUT', 'PATCH', 'DELETE', 'TRACE', 'QUERY'];

/** Reads `POST /path`, with the method in any case. The path keeps its query, and may hold spaces. */
export function parseRequestLine(text: string): { method: string; path: string } | undefined {
  const [, verb = '', path = ''] = /^([A-Za-z]+)\s+(\/.*?)(?: +HTTP\/[\d.]+)?$/.exec(text.trim()) ?? [];
  const method = verb.toUpperCase();
  return METHODS.includes(method) ? { method, path } : undefined;
}
