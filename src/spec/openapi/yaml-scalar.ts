import { stringify } from 'yaml';

/** One line of a spec that is read back as this text: neither a line break nor `${…}` in it has any effect. */
export function yamlScalar(text: string): string {
  if (/^[\w$./: -]+$/.test(text)) return stringify(text, { lineWidth: 0 }).trim();
  return JSON.stringify(text.replaceAll('${', () => '$${'));
}
