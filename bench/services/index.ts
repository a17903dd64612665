import type { Service } from './service.js';
import { shop } from './shop/index.js';
import { tracker } from './tracker/index.js';

export const SERVICES: readonly Service[] = [shop, tracker];
