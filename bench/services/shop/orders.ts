import { randomBytes } from 'node:crypto';
import { checkStorable } from './database.js';
import { created, now, toCents, type Handlers } from './handler.js';
import { HttpError, type Order, type Store } from './store.js';

const TAX_RATE = 0.2;
const SHIPPING_FEE = 4.95;
const FREE_SHIPPING_FROM = 100;

export const orderHandlers: Handlers = {
  createOrder({ body }, store) {
    const customer = store.customers.get(body.customerId as number);
    checkStorable(body, store.faults);
    const order = store.orders.insert({
      customerId: customer.id,
      status: 'open',
      note: (body.note as string | undefined) ?? null,
      items: [],
      refunded: 0,
      paymentMethod: null,
      trackingCode: null,
      createdAt: now(),
    });
    return created('/orders', view(order, store));
  },

  getOrder: ({ id }, store) => changed(store.orders.get(id), {}, store),

  listCustomerOrders({ id, query }, store) {
    store.customers.get(id);
    const own = store.orders.all().filter(({ customerId }) => customerId === id);
    const rows = own.filter(({ status }) => !query.status || status === query.status);
    return { status: 200, body: rows.map((order) => view(order, store)) };
  },

  addOrderItem({ id, body }, store) {
    const order = orderIn(['open'], id, store);
    const product = store.products.get(body.productId as number);
    if (!product.active) throw new HttpError(409, `Product ${product.id} is not for sale`);
    const item = { productId: product.id, quantity: body.quantity as number, unitPrice: product.price };
    if (product.stock - item.quantity < (store.faults.has('last-unit-not-sold') ? 1 : 0)) {
      if (store.faults.has('refused-item-stays')) order.items.push(item);
      throw new HttpError(409, `Product ${product.id} is out of stock`);
    }
    product.stock -= item.quantity;
    return changed(order, { items: [...order.items, item] }, store);
  },

  payOrder({ id, body }, store) {
    const order = orderIn(['open'], id, store);
    if (order.items.length === 0) throw new HttpError(409, `Order ${id} is empty`);
    return changed(order, { status: 'paid', paymentMethod: body.method as string }, store);
  },

  shipOrder: ({ id }, store) =>
    changed(orderIn(['paid'], id, store), { status: 'shipped', trackingCode: randomBytes(8).toString('hex') }, store),

  deliverOrder: ({ id }, store) => changed(orderIn(['shipped'], id, store), { status: 'delivered' }, store),

  refundOrder({ id }, store) {
    const order = orderIn(['delivered'], id, store);
    const { subtotal, total } = view(order, store);
    const refunded = store.faults.has('refund-omits-charges') ? subtotal : total;
    return changed(order, { status: 'refunded', refunded }, store);
  },

  cancelOrder({ id }, store) {
    const allowed: Order['status'][] = ['open', 'paid'];
    if (store.faults.has('shipped-order-cancels')) allowed.push('shipped');
    const order = orderIn(allowed, id, store);
    if (!store.faults.has('cancel-keeps-stock')) {
      for (const { productId, quantity } of order.items) store.products.get(productId).stock += quantity;
    }
    return changed(order, { status: 'cancelled' }, store);
  },
};

function orderIn(allowed: Order['status'][], id: number, { orders }: Store): Order {
  const order = orders.get(id);
  if (!allowed.includes(order.status)) throw new HttpError(409, `Order ${id} is ${order.status}`);
  return order;
}

function changed(order: Order, changes: Partial<Order>, store: Store) {
  return { status: 200, body: view(Object.assign(order, changes), store) };
}

function view(order: Order, { products, faults }: Store) {
  const items = faults.has('price-change-reaches-orders')
    ? order.items.map((item) => ({ ...item, unitPrice: products.get(item.productId).price }))
    : order.items;
  const subtotal = toCents(items.reduce((sum, { quantity, unitPrice }) => sum + quantity * unitPrice, 0));
  const tax = toCents(subtotal * TAX_RATE);
  const isFree = faults.has('free-shipping-off-by-one')
    ? subtotal > FREE_SHIPPING_FROM
    : subtotal >= FREE_SHIPPING_FROM;
  const shipping = isFree || items.length === 0 ? 0 : SHIPPING_FEE;
  const total = toCents(subtotal + tax + shipping);
  return { ...order, items, subtotal, tax, shipping, freeShippingFrom: FREE_SHIPPING_FROM, total };
}
