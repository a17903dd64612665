import { describe, expect, test } from 'vitest';
import { load, refusal, withBody } from './support.js';

describe('auth', () => {
  const login = { method: 'POST', path: '/login' };

  test.each([
    ['{ bearer: Bearer abc }', { bearer: 'abc' }],
    ['{ basic: { username: a, password: 1.10 } }', { basic: { username: 'a', password: '1.10' } }],
    ['{ headers: { X-Tenant: 7 }, cookies: { sid: a } }', { headers: { 'X-Tenant': '7' }, cookies: { sid: 'a' } }],
    ['{ apiKey: { query: key, value: k } }', { apiKey: { in: 'query', name: 'key', value: 'k' } }],
    [
      '{ login: { request: POST /login, body: { password: 1234 }, token: $.jwt, send: { prefix: Token } } }',
      {
        login: {
          request: { ...login, body: { password: '1234' } },
          token: { body: ['jwt'] },
          send: { in: 'header', name: 'authorization', prefix: 'Token ' },
        },
      },
    ],
    [
      '{ login: { request: POST /login, contentType: form, token: "header:X-Token", send: { cookie: t } } }',
      {
        login: {
          request: { ...login, encoding: 'form' },
          token: { header: 'x-token' },
          send: { in: 'cookie', name: 't' },
        },
      },
    ],
    [
      '{ oauth2: { tokenUrl: /token, clientId: a, clientSecret: b, scope: [read, write] } }',
      { oauth2: { tokenUrl: '/token', clientId: 'a', clientSecret: 'b', scope: 'read write' } },
    ],
  ])('%s', async (written, expected) => {
    const { users } = await load(`auth: ${written}`);
    expect(users).toEqual([{ name: 'default', credentials: { model: expected, tested: expected } }]);
  });

  test("a user's credentials lie over the shared ones, and a side's over both sides'", async () => {
    const { users } = await load(`auth: { headers: { A: shared }, tested: { headers: { B: new } } }
users:
  ann: { bearer: one, tested: { bearer: two } }
  guest:`);
    const [model, tested] = [{ headers: { A: 'shared' } }, { headers: { A: 'shared', B: 'new' } }];
    expect(users).toEqual([
      { name: 'ann', credentials: { model: { ...model, bearer: 'one' }, tested: { ...tested, bearer: 'two' } } },
      { name: 'guest', credentials: { model, tested } },
    ]);
  });

  test('users share a login and differ in its body', async () => {
    const { users } = await load(`auth: { login: { request: POST /login, token: $.t } }
users: { ann: { login: { body: { name: ann } } }, bob: { login: { body: { name: bob } } } }`);
    expect(users.map((it) => it.credentials.tested.login)).toMatchObject(
      ['ann', 'bob'].map((name) => ({ request: { ...login, body: { name } }, token: { body: ['t'] } })),
    );
  });
});

test('certificates are read from files beside the spec, for both sides or one', async () => {
  const pem = (name: string) => `-----BEGIN ${name}-----\n`;
  const files = { 'ca.pem': pem('CA'), 'c.pem': pem('CERT'), 'k.pem': pem('KEY') };
  const { tls } = await load('tls: { ca: ca.pem, tested: { cert: c.pem, key: k.pem } }', { files });
  expect(tls).toEqual({ model: { ca: pem('CA') }, tested: { ca: pem('CA'), cert: pem('CERT'), key: pem('KEY') } });
});

test('setup steps send constants and what earlier ones captured', async () => {
  const { setup, endpoints } = await load(`users: { ann: {} }
setup:
  - { request: POST /teams, body: { name: a }, capture: { team: $.id } }
  - { request: "POST /teams/{team}/members", user: ann, body: { teams: [{ from: team }] } }
endpoints:
  get: GET /teams/{team}`);
  expect(setup).toMatchObject([
    { route: { method: 'POST', path: '/teams' }, input: { body: { name: 'a' } }, captures: [{ pool: 'team' }] },
    { user: 'ann', input: { path: { team: { $pool: 'team' } }, body: { teams: [{ $pool: 'team' }] } } },
  ]);
  expect(endpoints[0]!.parameters[0]!.value).toMatchObject({ kind: 'from', pool: 'team' });
});

describe('environment variables', () => {
  const env = { SET: 'a', EMPTY: '', SIZE: '5', ODD: '$ecret' };

  test.each([
    ['x${SET}y${SET}', 'xaya'],
    ['${UNSET:-b}', 'b'],
    ['${EMPTY:-b}', 'b'],
    ['${EMPTY-b}', ''],
    ['${SET:?needed}', 'a'],
    ['$${SET}', '${SET}'],
    ['${SIZE}', '5'],
    ['${ODD}', '$ecret'],
  ])('%s', async (written, value) => {
    const { endpoints } = await load(withBody(`"${written}"`), { env });
    expect(endpoints[0]!.body!.value).toEqual({ kind: 'const', value });
  });

  test('one stands for a number where a keyword takes one', async () => {
    const { endpoints } = await load(withBody('{ type: string, maxLength: "${SIZE}" }'), { env });
    expect(endpoints[0]!.body!.value).toEqual({ kind: 'string', maxLength: 5 });
  });

  test('a misspelt one, or one without braces, is refused', async () => {
    expect((await refusal(load('auth: { bearer: "${SIZ}" }', { env }))).next).toMatch(/^Did you mean SIZE\?/);
    expect((await refusal(load('auth: { bearer: $SET }', { env }))).next).toBe('Write "${SET}".');
  });
});

describe('secrets', () => {
  test('are the credentials, whether written out or from the environment', async () => {
    const text = `readyPath: \${READY}
auth:
  headers: { X-Tenant: acme, X-Api-Key: literal-key }
  cookies: { sid: literal-cookie }
  login: { request: POST /login, body: { name: ann, password: "\${A}" }, token: $.token }
setup: [{ request: POST /users, body: { password: literal-password } }]
endpoints:
  get: { request: GET /a, query: { api_key?: "\${B}", region: "\${REGION}" }, headers: { X-Id: "\${C}" } }`;
    const env = { READY: '/up', REGION: 'eu', A: 'from-a', B: 'from-b', C: 'from-c' };
    expect(Object.values((await load(text, { env })).secrets).sort()).toEqual([
      'from-a',
      'from-b',
      'from-c',
      'literal-cookie',
      'literal-key',
      'literal-password',
    ]);
  });

  test.each([
    'auth: { cookies: { sid: planted-secret }, oops: 1 }',
    'auth: { bearer: "$planted-secret", [ }',
    'auth: {"bearer":"planted-secret","bearer":""}',
    'tls: { cert: "${TLS_KEY}", key: "${TLS_KEY}" }',
  ])('stay out of the message for %s', async (text) => {
    const { message } = await refusal(load(text, { env: { TLS_KEY: 'planted-secret' } }));
    expect(message).toContain('*'.repeat('planted-secret'.length));
    expect(message).not.toContain('planted');
  });
});
