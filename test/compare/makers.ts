import { NOW } from './support.js';

let state = 1;

export function reseed(seed: number) {
  state = seed;
}

export function below(limit: number) {
  state = (state + 0x6d2b79f5) | 0;
  let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
  mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
  return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit);
}

export function shuffled<T>(items: T[]) {
  const left = [...items];
  return items.map(() => left.splice(below(left.length), 1)[0]);
}

const DIGITS = '0123456789';
const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const BASE62 = DIGITS + LOWER + LOWER.toUpperCase();
const draw = (alphabet: string, length: number) =>
  Array.from({ length }, () => alphabet[below(alphabet.length)]).join('');
const hex = (length: number) => draw(`${DIGITS}abcdef`, length);
const uuid = () => `${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`;
const base64 = (value: unknown) => Buffer.from(JSON.stringify(value)).toString('base64url');
const clock = () => new Date(NOW - below(2000));

/** Ids as common libraries make them. */
export const IDS = {
  uuid,
  upperUuid: () => uuid().toUpperCase(),
  ulid: () => `01JVF3K8Q${draw('0123456789ABCDEFGHJKMNPQRSTVWXYZ', 17)}`,
  objectId: () => `682865bc${hex(16)}`,
  nanoid: () => draw(`${BASE62}-_`, 21),
  shortNanoid: () => draw(`${BASE62}-_`, 10),
  cuid: () => `cmas1x${draw(DIGITS + LOWER, 19)}`,
  prefixed: () => `cus_${draw(BASE62, 14)}`,
  prefixedUuid: () => `order-${uuid()}`,
  prefixedHex: () => `usr_${hex(8)}`,
  base36: () => draw(DIGITS + LOWER, 9),
  letters: () => draw(LOWER, 12),
  hex8: () => hex(8),
  snowflake: () => `13731${draw(DIGITS, 14)}`,
  randomInteger: () => 1 + below(2 ** 31),
  urn: () => `urn:uuid:${uuid()}`,
};

/** Values that differ on every call. */
export const VOLATILE = {
  jwt: () => `${base64({ alg: 'HS256' })}.${base64({ sub: uuid() })}.${draw(`${BASE62}-_`, 43)}`,
  base64: () => `${draw(`${BASE62}+/`, 43)}=`,
  bcrypt: () => `$2b$10$${draw(`${BASE62}./`, 53)}`,
  signed: () => `s:${draw(`${BASE62}-_`, 32)}.${draw(`${BASE62}+/`, 43)}`,
  traceparent: () => `00-${hex(32)}-${hex(16)}-01`,
  aspNetTrace: () => `0HN${draw(DIGITS + LOWER.toUpperCase(), 10)}:0000000${below(9)}`,
  pin: () => draw(DIGITS, 6),
  voucher: () => [4, 4, 4].map((length) => draw(DIGITS + LOWER.toUpperCase(), length)).join('-'),
  colour: () => `#${hex(6)}`,
  slug: () => `my-first-post-${draw(DIGITS + LOWER, 6)}`,
  words: () => [0, 1].map(() => draw(LOWER, 3 + below(6))).join('-'),
  presigned: () =>
    `https://files.example/a.png?Expires=${Math.floor(+clock() / 1000) + 900}&Signature=${encodeURIComponent(`${draw(`${BASE62}+/`, 27)}=`)}`,
  fraction: () => below(1e6) / 1e3,
  duration: () => `${below(1e5) / 1e3}ms`,
  goDuration: () => (below(2) ? `${below(1e6) / 1e3}µs` : `${below(1e5) / 1e4}ms`),
  isoDuration: () => `PT0.${draw(DIGITS, 1 + below(6))}S`,
  sentence: () => `Found 3 results in ${below(1e5) / 1e3} seconds`,
  peer: () => `127.0.0.1:${32768 + below(28000)}`,
  iso: () => clock().toISOString(),
  sql: () => clock().toISOString().slice(0, 19).replace('T', ' '),
  trimmed: () =>
    clock()
      .toISOString()
      .replace('Z', `${draw(DIGITS, 6)}Z`)
      .replace(/\.?0+Z/, 'Z'),
  python: () =>
    clock()
      .toISOString()
      .replace('Z', `${draw(DIGITS, 3)}+00:00`),
  httpDate: () => clock().toUTCString(),
  javaDate: () => `Sun May 17 10:30:${10 + below(9)} UTC 2026`,
  jsDate: () => `Sun May 17 2026 10:30:${10 + below(9)} GMT+0000 (Coordinated Universal Time)`,
  localeDate: () => `5/17/2026, 10:30:${10 + below(9)} AM`,
  goDate: () => `2026-05-17 10:30:19.${draw(DIGITS, 9)} +0000 UTC`,
  dotNetDate: () => `/Date(${+clock()})/`,
  epochSeconds: () => Math.floor(+clock() / 1000),
  epochMillis: () => +clock(),
  epochFraction: () => +clock() / 1000,
  protobufTime: () => ({ seconds: Math.floor(+clock() / 1000), nanos: below(1e9) }),
  jacksonTime: () => [2026, 5, 17, 10, 30, 10 + below(9), below(1e9)],
  expiry: () => new Date(+clock() + 30 * 86_400_000).toISOString(),
  oddExpiry: () => new Date(+clock() + 100_000_000).toISOString(),
};
