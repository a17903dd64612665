import type { ExactNumber } from '../../../src/json/value.js';
import type { Side } from '../../../src/sides.js';
import type { Dice } from '../dice.js';
import type { Reply } from '../service.js';
import type { Faults } from './regressions.js';

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message = 'Internal server error',
  ) {
    super(message);
  }
}

export type Customer = {
  id: number;
  username: string;
  email: string | null;
  phone: string | null;
  newsletter: boolean;
  createdAt: string;
};

export type Product = {
  id: number;
  sku: string;
  name: string;
  price: number;
  stock: number;
  description: string;
  weight: number | null;
  supplierCode: number | ExactNumber | null;
  tags: string[];
  active: boolean;
  releasedAt: string | null;
  updatedAt: string;
};

export type Order = {
  id: number;
  customerId: number;
  status: 'open' | 'paid' | 'shipped' | 'delivered' | 'refunded' | 'cancelled';
  note: string | null;
  items: { productId: number; quantity: number; unitPrice: number }[];
  refunded: number;
  paymentMethod: string | null;
  trackingCode: string | null;
  createdAt: string;
};

class Table<Row extends { id: number }> {
  private readonly rows = new Map<number, Row>();
  private lastId = 0;

  constructor(
    private readonly name: string,
    private readonly nextGap: () => number,
    private readonly reusesIds = false,
  ) {}

  insert(fields: Omit<Row, 'id'>): Row {
    // As in SQLite without AUTOINCREMENT, the highest id is free again once its row is gone.
    if (!this.reusesIds || this.lastId === 0 || this.has(this.lastId)) this.lastId += this.nextGap();
    const row = { id: this.lastId, ...fields } as Row;
    this.rows.set(row.id, row);
    return row;
  }

  has(id: number): boolean {
    return this.rows.has(id);
  }

  get(id: number): Row {
    const row = this.rows.get(id);
    if (!row) throw new HttpError(404, `${this.name} ${id} not found`);
    return row;
  }

  delete(id: number): void {
    this.rows.delete(this.get(id).id);
  }

  all(): Row[] {
    return [...this.rows.values()];
  }
}

/** The tested side's ids have gaps, so the two sides' ids overlap and mean different records. */
export function createStore(side: Side, faults: Faults, roll: Dice) {
  const nextGap = () => (side === 'model' ? 1 : 1 + roll(3));
  return {
    faults,
    roll,
    customers: new Table<Customer>('Customer', nextGap),
    products: new Table<Product>('Product', nextGap, faults.has('deleted-id-reused')),
    orders: new Table<Order>('Order', nextGap),
    productPages: new Map<string, Reply>(),
  };
}

export type Store = ReturnType<typeof createStore>;
