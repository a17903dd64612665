import { ExactNumber, type JsonObject } from '../../../src/json/value.js';
import { regressionsOf, type RecordedStep } from '../service.js';

const customer = (username = 'a'): RecordedStep => ({ method: 'POST', path: '/customers', body: { username } });
const product = (fields: JsonObject = {}): RecordedStep => ({
  method: 'POST',
  path: '/products',
  body: { sku: 'a', name: 'a', price: 1, stock: 2, ...fields },
});
const get = (path: string): RecordedStep => ({ method: 'GET', path });

/** `{2}` in the path stands for the id that step 2 returned. */
function on(method: string, path: string, body?: JsonObject): RecordedStep {
  return (earlier) => ({ method, path: path.replace(/\{(\d)\}/, (_, step) => String(earlier[step - 1]!.id)), body });
}

const order: RecordedStep = ([buyer]) => ({ method: 'POST', path: '/orders', body: { customerId: buyer!.id! } });
const item: RecordedStep = ([, cart, article]) => ({
  method: 'POST',
  path: `/orders/${String(cart!.id)}/items`,
  body: { productId: article!.id!, quantity: 1 },
});
const orderOf = (fields?: JsonObject) => [customer(), order, product(fields), item];
const shippedOrder = [...orderOf(), on('POST', '/orders/{2}/pay', { method: 'card' }), on('POST', '/orders/{2}/ship')];
const readBack = (fields?: JsonObject) => [product(fields), on('GET', '/products/{1}')];

// A create answers with the entity in memory, as ORMs do, so what the database does to it takes a second step.
// An update answers with the row read back, so it shows its own fault.
const MIGRATION = {
  'unique-ignores-case': [customer('a'), customer('A')],
  'unique-ignores-accents': [customer('e'), customer('é')],
  'unique-ignores-trailing-space': [product({ sku: 'a' }), product({ sku: 'a ' })],
  'null-sorts-first': [product({ weight: 1 }), product({ sku: 'b' }), get('/products?sort=weight')],
  'four-byte-text-fails': [customer('😀')],
  'nul-fails': [get('/products?q=%00')],
  'search-has-wildcards': [customer(), get('/customers?q=_')],
  'long-text-is-cut': readBack({ description: 'a'.repeat(256) }),
  'time-is-rounded': readBack({ releasedAt: '2020-01-01T23:59:59.999Z' }),
  'decimal-becomes-string': readBack(),
  'large-id-fails': [get('/products/2147483648')],
  'int64-loses-digits': readBack({ supplierCode: new ExactNumber('9007199254740993') }),
  'duplicate-items-fail': [product({ tags: ['a', 'a'] })],
  'unchanged-update-fails': [customer('a'), on('PATCH', '/customers/{1}', { username: 'a' })],
  'zero-values-not-saved': [product(), on('PATCH', '/products/{1}', { active: false })],
  'list-not-cleared': [product({ tags: ['a'] }), on('PATCH', '/products/{1}', { tags: [] })],
  'null-for-empty-list': [get('/customers')],
  // The second create already shows the old id, so no read is needed.
  'deleted-id-reused': [product(), on('DELETE', '/products/{1}'), product()],
  'deleting-missing-row-fails': [{ method: 'DELETE', path: '/products/0' }],
  'stale-cache': [get('/products'), product(), get('/products')],
  'no-body-fails': [{ method: 'POST', path: '/customers' }],
  'bracket-query-ignored': [product(), get('/products?filter[sku]=b')],
  'long-query-array-fails': [get(`/products?${'tag=a&'.repeat(20)}tag=a`)],
  'content-type-without-body-refused': [
    { method: 'DELETE', path: '/products/0', headers: { 'content-type': 'application/json' } },
  ],
  'trailing-slash-not-found': [get('/products/')],
  'number-for-string-refused': [{ method: 'POST', path: '/customers', body: { username: 42 } }],
  'ids-become-strings': [customer()],
} satisfies Record<string, RecordedStep[]>;

const LOGIC = {
  'shipped-order-cancels': [...shippedOrder, on('POST', '/orders/{2}/cancel')],
  'refund-omits-charges': [...shippedOrder, on('POST', '/orders/{2}/deliver'), on('POST', '/orders/{2}/refund')],
  'free-shipping-off-by-one': orderOf({ price: 100 }),
  'last-unit-not-sold': orderOf({ stock: 1 }),
  'cancel-keeps-stock': [...orderOf(), on('POST', '/orders/{2}/cancel'), on('GET', '/products/{3}')],
  'price-change-reaches-orders': [...orderOf(), on('PATCH', '/products/{3}', { price: 2 }), on('GET', '/orders/{2}')],
  'customer-with-orders-deleted': [customer(), order, on('DELETE', '/customers/{1}')],
  'refused-item-stays': [...orderOf({ stock: 0 }), on('GET', '/orders/{2}')],
  'refused-update-half-saved': [
    customer('a'),
    customer('b'),
    on('PATCH', '/customers/{2}', { username: 'a', newsletter: true }),
    on('GET', '/customers/{2}'),
  ],
  'offset-counts-pages': [customer('a'), customer('b'), get('/customers?offset=1')],
  'full-page-has-more': [customer(), get('/customers?limit=1')],
} satisfies Record<string, RecordedStep[]>;

export type Fault = keyof typeof MIGRATION | keyof typeof LOGIC;
export type Faults = ReadonlySet<Fault>;

export const REGRESSIONS = regressionsOf({ migration: MIGRATION, logic: LOGIC });

export const MANY: Fault[] = [
  'unique-ignores-case',
  'null-sorts-first',
  'four-byte-text-fails',
  'long-text-is-cut',
  'large-id-fails',
  'list-not-cleared',
  'trailing-slash-not-found',
  'shipped-order-cancels',
  'cancel-keeps-stock',
  'offset-counts-pages',
];
