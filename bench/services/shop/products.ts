import type { JsonObject } from '../../../src/json/value.js';
import { checkStorable, contains, page } from './database.js';
import { created, now, toCents, type Handlers } from './handler.js';
import type { Query } from './input.js';
import type { Faults } from './regressions.js';
import { HttpError, type Product } from './store.js';

const DEFAULTS = { description: '', weight: null, supplierCode: null, tags: [], active: true, releasedAt: null };
const VARCHAR_LENGTH = 255;

export const productHandlers: Handlers = {
  listProducts({ query, url }, { products, productPages, faults }) {
    const cached = productPages.get(url);
    if (cached) return cached;
    const body = page(search(products.all(), query, faults), (row) => readBack(row, faults), query, faults);
    if (faults.has('stale-cache')) productPages.set(url, { status: 200, body });
    return { status: 200, body };
  },

  createProduct({ body }, { products, faults }) {
    const fields = { ...DEFAULTS, ...columns(body, faults) } as Product;
    const collated = (sku: string) => (faults.has('unique-ignores-trailing-space') ? sku.replace(/ +$/, '') : sku);
    if (products.all().some(({ sku }) => collated(sku) === collated(fields.sku))) {
      throw new HttpError(409, 'That SKU is taken');
    }
    return created('/products', products.insert(fields));
  },

  getProduct: ({ id }, { products, faults }) => ({ status: 200, body: readBack(products.get(id), faults) }),

  updateProduct({ id, body }, { products, faults }) {
    const product = products.get(id);
    const changes = Object.entries(columns(body, faults)).filter(([, value]) => {
      if (Array.isArray(value) && value.length === 0) return !faults.has('list-not-cleared');
      return Boolean(value) || !faults.has('zero-values-not-saved');
    });
    return { status: 200, body: readBack(Object.assign(product, Object.fromEntries(changes)), faults) };
  },

  deleteProduct({ id }, { products, orders, faults }) {
    if (!products.has(id) && faults.has('deleting-missing-row-fails')) throw new HttpError(500);
    if (orders.all().some(({ items }) => items.some(({ productId }) => productId === id))) {
      throw new HttpError(409, `Product ${id} has been ordered`);
    }
    products.delete(id);
    return { status: 204 };
  },

  listTags(_input, { products, roll }) {
    const counts = new Map<string, number>();
    for (const tag of products.all().flatMap(({ tags }) => tags)) counts.set(tag, (counts.get(tag) ?? 0) + 1);
    // A GROUP BY with no ORDER BY: any order, on either side.
    const usage: JsonObject[] = [];
    for (const [tag, count] of counts) usage.splice(roll(usage.length + 1), 0, { tag, products: count });
    return { status: 200, body: { usage } };
  },
};

function columns(body: JsonObject, faults: Faults): Partial<Product> {
  checkStorable(body, faults);
  const fields: Partial<Product> = { ...body, updatedAt: now() };
  if (fields.price !== undefined) fields.price = toCents(fields.price);
  if (fields.releasedAt) {
    const moment = new Date(fields.releasedAt);
    if (Number.isNaN(moment.getTime())) throw new HttpError(400, 'body/releasedAt must be a real time');
    fields.releasedAt = moment.toISOString();
  }
  if (fields.tags) {
    const distinct = [...new Set(fields.tags)];
    if (distinct.length < fields.tags.length && faults.has('duplicate-items-fail')) throw new HttpError(500);
    fields.tags = distinct;
  }
  return fields;
}

/** A product as it comes out of the database. */
function readBack(product: Product, faults: Faults): JsonObject {
  const row: JsonObject = { ...product };
  if (faults.has('long-text-is-cut')) row.description = [...product.description].slice(0, VARCHAR_LENGTH).join('');
  if (faults.has('decimal-becomes-string')) row.price = product.price.toFixed(2);
  if (faults.has('int64-loses-digits') && product.supplierCode) row.supplierCode = Number(String(product.supplierCode));
  if (faults.has('time-is-rounded') && product.releasedAt) {
    row.releasedAt = new Date(Math.round(Date.parse(product.releasedAt) / 1000) * 1000).toISOString();
  }
  return row;
}

function search(products: Product[], { q, tag, filter = {}, sort }: Query, faults: Faults): Product[] {
  const matches = contains(q, faults);
  const rows = products
    .filter(({ name, tags }) => matches(name) && (!tag || tag.some((wanted) => tags.includes(wanted))))
    .filter((product) => Object.entries(filter).every(([key, value]) => product[key as keyof Product] === value));
  if (!sort) return rows;
  const key = (product: Product) => product[sort] ?? (faults.has('null-sorts-first') ? -Infinity : Infinity);
  return rows.sort((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b)));
}
