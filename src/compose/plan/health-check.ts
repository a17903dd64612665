import { parseDuration } from '../../duration.js';
import type { Service } from '../model.js';
import type { Image } from './images.js';

export interface HealthCheck {
  command: string[];
  /** How long Docker would let it fail before calling the container unhealthy. */
  patienceMs: number;
}

/** Docker's defaults. */
const INTERVAL_MS = 30_000;
const RETRIES = 3;

export function healthCheckOf({ healthcheck = {} }: Service, image: Image): HealthCheck | undefined {
  const [form, ...words] = healthcheck.test ?? image.config.Healthcheck?.Test ?? [];
  if (healthcheck.disable || words.length === 0) return undefined;
  const { interval = '', start_period: startPeriod = '', retries = RETRIES } = healthcheck;
  return {
    command: form === 'CMD-SHELL' ? ['sh', '-c', words.join(' ')] : words,
    patienceMs: (parseDuration(startPeriod) ?? 0) + retries * (parseDuration(interval) ?? INTERVAL_MS),
  };
}
