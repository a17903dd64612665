import { randomUUID } from 'node:crypto';
import { readdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf, PropDiffError } from '../errors.js';
import { makeFolder } from './make-folder.js';

const TEMPORARY = /^\.prop-diff-[\da-f-]{36}\.tmp$/;

/** A reader sees the old file or the new one, never a part. Missing folders are made. */
export async function writeFileAtomic(file: string, text: string, mode?: number): Promise<void> {
  const temporary = join(dirname(file), `.prop-diff-${randomUUID()}.tmp`);
  try {
    await makeFolder(dirname(file));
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

/** Removes what a process left when it was killed in mid-write. Nobody else may be writing to the folder. */
export async function removeUnfinishedWrites(folder: string): Promise<void> {
  for (const name of await readdir(folder)) if (TEMPORARY.test(name)) await rm(join(folder, name), { force: true });
}
