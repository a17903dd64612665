import { checkStorable, contains, page } from './database.js';
import { created, now, type Handlers } from './handler.js';
import { HttpError, type Customer, type Store } from './store.js';

export const customerHandlers: Handlers = {
  listCustomers({ query }, store) {
    const matches = contains(query.q, store.faults);
    const rows = store.customers.all().filter(({ username }) => matches(username));
    return { status: 200, body: page(rows, (row) => view(row, store), query, store.faults) };
  },

  createCustomer({ body }, store) {
    checkStorable(body, store.faults);
    const username = body.username as string;
    checkUnique(username, undefined, store);
    const fields = { username, email: null, phone: null, newsletter: false, ...body, createdAt: now() };
    return created('/customers', view(store.customers.insert(fields), store));
  },

  getCustomer: ({ id }, store) => ({ status: 200, body: view(store.customers.get(id), store) }),

  updateCustomer({ id, body }, store) {
    const customer = store.customers.get(id);
    checkStorable(body, store.faults);
    const changes = Object.entries(body);
    const isUnchanged =
      changes.length > 0 && changes.every(([key, value]) => customer[key as keyof Customer] === value);
    // MySQL counts the rows that changed, not those that matched, and none is taken for a missing row.
    if (isUnchanged && store.faults.has('unchanged-update-fails')) throw new HttpError(404, `Customer ${id} not found`);
    const { username, ...profile } = body;
    if (store.faults.has('refused-update-half-saved')) Object.assign(customer, profile);
    if (typeof username === 'string') checkUnique(username, customer, store);
    return { status: 200, body: view(Object.assign(customer, body), store) };
  },

  deleteCustomer({ id }, { customers, orders, faults }) {
    customers.get(id);
    if (!faults.has('customer-with-orders-deleted') && orders.all().some(({ customerId }) => customerId === id)) {
      throw new HttpError(409, `Customer ${id} has orders`);
    }
    customers.delete(id);
    return { status: 204 };
  },
};

function view(customer: Customer, { faults }: Store) {
  return faults.has('ids-become-strings') ? { ...customer, id: String(customer.id) } : customer;
}

function checkUnique(username: string, owner: Customer | undefined, { customers, faults }: Store): void {
  const collated = (text: string) => {
    const cased = faults.has('unique-ignores-case') ? text.toLowerCase() : text;
    return faults.has('unique-ignores-accents') ? cased.normalize('NFD').replace(/[\u0300-\u036f]/g, '') : cased;
  };
  if (customers.all().some((other) => other !== owner && collated(other.username) === collated(username))) {
    throw new HttpError(409, 'That username is taken');
  }
}
