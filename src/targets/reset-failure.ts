import { PropDiffError } from '../errors.js';
import type { Side } from '../sides.js';
import { endOfLog } from './log-buffer.js';

/** `finding` reads as "exited with code 1". */
export function resetFailure(side: Side, kind: 'exec' | 'command', finding: string, output: string): PropDiffError {
  return new PropDiffError('no-verdict', {
    title: `The ${kind} reset of the ${side} side ${finding}`,
    detail: endOfLog(output),
    next: 'Mend the command under reset: in the spec. It must exit with 0 within --start-timeout.',
  });
}
