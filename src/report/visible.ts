// Controls, lone surrogates, non-characters, everything drawn as nothing, and every space but the plain one.
// A variation selector that only asks for an emoji's coloured form stays.
const UNSEEN = /(?! |(?<=\p{Emoji})\uFE0F)[\p{Cc}\p{Cf}\p{Cs}\p{Z}\p{DI}\p{NChar}]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** As in JSON, so that a string stays valid JSON and YAML. */
export function escapeCharacter(character: string): string {
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return SHORT_ESCAPES[character] ?? character.split('').map(escapeUnit).join('');
}

/** One line in which every character can be seen, and none can steer a terminal. */
export function visible(text: string): string {
  return text.replace(UNSEEN, escapeCharacter);
}

/** The lines of a log or a text body, each made visible. */
export function visibleLines(text: string): string[] {
  return text
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
    .map((line) => visible(line.replaceAll('\t', '    ')));
}
