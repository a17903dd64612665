import { messageOf, PropDiffError } from '../errors.js';

export function hookFailure(name: string, cause: unknown): PropDiffError {
  return new PropDiffError('usage', {
    title: `The extension's ${name} threw: ${messageOf(cause)}`,
    next: 'Mend it in the module that the spec names, or in the extension option.',
    cause,
  });
}

/** Runs the user's code, so that a fault in it is not taken for one of ours. */
export function callHook<T>(name: string, hook: () => T): T {
  try {
    return hook();
  } catch (cause) {
    throw hookFailure(name, cause);
  }
}
