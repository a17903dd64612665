import { PropDiffError } from '../../errors.js';
import { readTextFile } from '../../files/read-text.js';
import type { Credentials, Login, Placement, Tls } from '../../http/credentials.js';
import { mapSides, onBothSides, type Side, type Sides } from '../../sides.js';
import { withoutUndefined } from '../schema/parts.js';
import type { User } from '../spec.js';
import { headerIn } from './captures.js';
import { readFixedRequest } from './fixed-request.js';
import type { At } from './place.js';
import type { WrittenAuth, WrittenCredentials, WrittenSpec } from './shape.js';

type WrittenPlacement = Partial<Record<Placement['in'] | 'prefix', string>>;

const BEARER: Placement = { in: 'header', name: 'Authorization', prefix: 'Bearer ' };

/** `auth:` holds for every user, whose own credentials are laid over it. */
export function readUsers({ auth = {}, users = {} }: WrittenSpec, at: At): User[] {
  const named = Object.keys(users).length > 0 ? Object.entries(users) : [['default', null] as const];
  return named.map(([name, own]) => ({
    name,
    credentials: mapSides((side) =>
      [...layers(auth, side, at.in('auth')), ...layers(own ?? {}, side, at.in('users', name))].reduce(overlay),
    ),
  }));
}

function layers(written: WrittenAuth, side: Side, at: At): Credentials[] {
  return [readCredentials(written, at), readCredentials(written[side] ?? {}, at.in(side))];
}

function overlay(under: Credentials, over: Credentials): Credentials {
  const joined = { ...under, ...over };
  if (under.headers && over.headers) joined.headers = { ...under.headers, ...over.headers };
  if (under.cookies && over.cookies) joined.cookies = { ...under.cookies, ...over.cookies };
  return joined;
}

function readCredentials(written: WrittenCredentials, at: At): Credentials {
  const { headers, basic, bearer, apiKey, cookies, login, oauth2 } = written;
  if (oauth2 && !/^(\/|https?:\/\/)/.test(oauth2.tokenUrl)) {
    at.in('oauth2', 'tokenUrl').refuse('this is neither a path nor a URL', 'Start it with / or https://.');
  }
  return withoutUndefined({
    headers,
    basic,
    bearer,
    cookies,
    apiKey: apiKey && { ...readPlacement(apiKey, at.in('apiKey')), value: apiKey.value },
    login: login && readLogin(login, at.in('login')),
    oauth2: oauth2 && withoutUndefined({ ...oauth2, scope: oauth2.scope && [oauth2.scope].flat().join(' ') }),
  });
}

function readLogin(written: NonNullable<WrittenCredentials['login']>, at: At): Login {
  const { token, send } = written;
  const header = token && headerIn(token);
  return withoutUndefined({
    request: readFixedRequest(written, at),
    token: token === undefined ? undefined : header ? { header } : { body: at.in('token').pattern(token) },
    send: send
      ? readPlacement(Object.keys(send).join() === 'prefix' ? { ...send, header: BEARER.name } : send, at.in('send'))
      : BEARER,
  });
}

function readPlacement(written: WrittenPlacement, at: At): Placement {
  const [place, second] = (['header', 'query', 'cookie'] as const).filter((one) => written[one]);
  if (!place || second)
    at.refuse('a credential goes in one place', 'Give one of "header", "query" and "cookie", with its name.');
  // `prefix: Token` can only mean "Token ", which YAML makes awkward to write.
  const prefix = written.prefix?.replace(/^[A-Za-z]+$/, '$& ');
  return withoutUndefined({ in: place, name: written[place] ?? '', prefix });
}

export function readTls(written: WrittenSpec['tls'] = {}, at: At): Promise<Sides<Tls>> {
  return onBothSides(async (side) => {
    const pem = (key: 'ca' | 'cert' | 'key'): Promise<string | undefined> =>
      readPem(written[side]?.[key] ?? written[key], written[side]?.[key] ? at.in(side, key) : at.in(key));
    const tls = { ca: await pem('ca'), cert: await pem('cert'), key: await pem('key') };
    if (!tls.cert !== !tls.key)
      at.refuse('a client certificate needs both "cert" and "key"', 'Add the missing one.', 'key');
    return withoutUndefined({ ...tls, passphrase: written[side]?.passphrase ?? written.passphrase });
  });
}

async function readPem(written: string | undefined, at: At): Promise<string | undefined> {
  if (written === undefined || written.includes('-----BEGIN')) return written;
  const text = await readTextFile(at.file(written), 'the PEM file').catch((error: unknown) => {
    throw error instanceof PropDiffError ? at.refuse(error.title, error.next) : error;
  });
  return text.includes('-----BEGIN')
    ? text
    : at.refuse(`${written} is not a PEM file`, 'Convert it to PEM with openssl.');
}
