import type { Service } from '../services/service.js';

export interface Settings {
  services: readonly Service[];
  /** Names of regressions, and `clean`. */
  only?: string[];
  seeds: number[];
  baseline: boolean;
  verbose: boolean;
}

export interface Section {
  /** Resolves to Markdown. */
  measure(settings: Settings): Promise<string>;
}
