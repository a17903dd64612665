import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf, PropDiffError } from '../errors.js';

/** A reader sees the old file or the new one, never a part. Missing folders are made. */
export async function writeFileAtomic(file: string, text: string, mode?: number): Promise<void> {
  const temporary = join(dirname(file), `.prop-diff-${randomUUID()}.tmp`);
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(temporary, text, { mode, flag: 'wx' });
    await rename(temporary, file);
  } catch (cause) {
    // The first error is the one that explains the failure.
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new PropDiffError('usage', {
      title: `Cannot write ${file}`,
      detail: messageOf(cause),
      next: 'Choose a folder that can be written to and has room.',
      cause,
    });
  }
}
