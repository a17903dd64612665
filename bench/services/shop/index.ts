import { fileURLToPath } from 'node:url';
import type { Service } from '../service.js';
import { createApp } from './app.js';
import { MANY, REGRESSIONS, type Faults } from './regressions.js';
import { createRouter } from './router.js';

const document = fileURLToPath(new URL('openapi.yaml', import.meta.url));
const router = createRouter(document);

export const shop: Service = {
  name: 'shop',
  document,
  regressions: REGRESSIONS,
  many: MANY,
  create: (side, faults) => createApp(router, side, faults as Faults),
  baseline: {
    resources: [
      { createdBy: 'createCustomer', key: 'id', usedAs: ['/customers/{id}', 'customerId'], unknown: 999_999 },
      { createdBy: 'createProduct', key: 'id', usedAs: ['/products/{id}', 'productId'], unknown: 999_999 },
      { createdBy: 'createOrder', key: 'id', usedAs: ['/orders/{id}'], unknown: 999_999 },
    ],
    masked: ['id', 'customerId', 'productId', 'createdAt', 'updatedAt', 'requestId', 'trackingCode'],
    messages: ['message'],
    unordered: ['usage'],
  },
};
