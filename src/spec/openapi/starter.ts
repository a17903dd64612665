import { stringify } from 'yaml';
import type { SecurityScheme } from './security.js';

export interface Starter {
  /** The OpenAPI document, relative to the spec. Undefined for the one that the model serves. */
  document: string | undefined;
  security: SecurityScheme[];
}

/** One line of YAML that is read back as this text: neither a line break nor `${…}` in it has any effect. */
function scalar(text: string): string {
  const literal = text.replaceAll('${', () => '$${');
  return /^[\w./:-]+$/.test(text) ? stringify(text).trim() : JSON.stringify(literal);
}

function stubOf(scheme: SecurityScheme): [key: string, lines: string[]] | undefined {
  switch (scheme.kind) {
    case 'basic':
      return ['basic:', ['username: ${API_USER}', 'password: ${API_PASSWORD}']];
    case 'bearer':
      return ['bearer: ${API_TOKEN}', []];
    case 'apiKey':
      return ['apiKey:', [`${scheme.in === 'query' || scheme.in === 'cookie' ? scheme.in : 'header'}: ${scalar(scheme.name)}`, 'value: ${API_KEY}']];
    case 'clientCredentials': {
      const scope = scheme.scopes.length > 0 ? [`scope: ${scalar(scheme.scopes.join(' '))}`] : [];
      return ['oauth2:', [`tokenUrl: ${pathOf(scheme.tokenUrl)}`, 'clientId: ${CLIENT_ID}', 'clientSecret: ${CLIENT_SECRET}', ...scope]];
    }
    case 'password':
      return [
        'login:',
        [
          `request: POST ${pathOf(scheme.tokenUrl)}`,
          'contentType: form',
          'body: { grant_type: password, username: "${API_USER}", password: "${API_PASSWORD}" }',
          'token: $.access_token',
        ],
      ];
    case 'mutualTls':
      return undefined;
  }
}

/** The document's host may well be production, so tokens are asked of each side itself. */
function pathOf(url: string): string {
  const base = 'http://localhost';
 return URL.canParse(url, base) ? new URL(url, base).pathname.replace(/^(?!\/).*/, '/token') : '/token';
}

/** In comments, so that the spec is valid before any variable is set. */
function authLines(security: SecurityScheme[]): string[] {
  const all = security.map(stubOf).filter((stub) => stub !== undefined);
  const stubs = all.filter(([key], i) => all.findIndex(([other]) => other === key) === i);
  const tls = security.some(({ kind }) => kind === 'mutualTls') ? ['', '# tls: { cert: client.pem, key: client-key.pem }'] : [];
  if (stubs.length === 0) return ['# If the service needs a login:', '# auth:', '#   bearer: ${API_TOKEN}', ...tls];
  return [
    `# The document asks for a login. Uncomment ${stubs.length > 1 ? 'the one you use' : 'this'}, and set its variables.`,
    '# auth:',
    ...stubs.flatMap(([key, lines]) => [`#   ${key}`, ...lines.map((line) => `#     ${line}`)]),
    ...tls,
  ];
}

const SERVED = [
  '# The OpenAPI document that the model serves. For a file, write its name here instead.',
  'openapi: served',
  '',
  '# With no document, remove the line above and describe the calls:',
  '# endpoints:',
  '#   createItem:',
  '#     request: POST /items',
  '#     body: { name: { type: string, maxLength: 60 } }',
  '#     capture: { item: $.id }',
  '#   getItem:',
  '#     request: GET /items/{id}',
  '#     path: { id: { from: item } }',
];

export function starterSpec({ document, security }: Starter): string {
  return [
    'version: 1',
    '',
    ...(document === undefined ? SERVED : ['# Endpoints and the links between them come from here.', `openapi: ${scalar(document)}`]),
    '',
    ...authLines(security),
    '',
    '# Operations to leave out, by name, path, method or tag:',
    '# exclude: [DELETE]',
    '',
    '# Containers and local commands are reset without help. A service that already runs needs a way:',
    '# reset: { http: POST /test/reset }',
    '',
    '# Ids and clocks need no rules. A difference that is intended goes under accept:, pasted from the report.',
    '',
  ].join('\n');
}
