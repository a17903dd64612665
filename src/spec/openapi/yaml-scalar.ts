/** Starts like a name, a path or a JSONPath, and is none of the words that YAML reads as other types. */
const PLAIN = /^(?!(true|false|null|yes|no|on|off|y|n)$)([a-z/$]|\.+\/)[\w./-]*( [\w./-]+)*$/i;

/** One line of a spec that is read back as this text: neither a line break nor `${…}` in it takes effect. */
export function yamlScalar(text: string): string {
  if (PLAIN.test(text)) return text;
  return JSON.stringify(text.replaceAll('${', () => '$${'));
}
