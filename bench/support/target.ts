import type { Sides } from '../../src/sides.js';

export const RESET_PATH = '/test/reset';
export const RESET = `POST ${RESET_PATH}`;

export function targetOptions(urls: Sides<string>) {
  return { modelUrl: urls.model, testedUrl: urls.tested, resetHttp: RESET };
}

export function targetFlags(urls: Sides<string>): string[] {
  return ['--model-url', urls.model, '--tested-url', urls.tested, '--reset-http', RESET];
}
