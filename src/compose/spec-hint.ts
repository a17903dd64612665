import { dirname, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { PropDiffError } from '../errors.js';
import { readTextFile } from '../files/read-text.js';

/** The spec under `x-prop-diff.spec`, relative to the file that names it. As in Compose, a later file wins. */
export async function specNamedByCompose(files: string[]): Promise<string | undefined> {
  for (const file of files.toReversed()) {
    // Read leniently: Compose has tags of its own, such as !reset, and it is the judge of the file's errors.
    const document = parseDocument(await readTextFile(file, 'Compose file'));
    const spec = document.getIn(['x-prop-diff', 'spec']);
    if (typeof spec === 'string') return resolve(dirname(file), spec);
    if (spec !== undefined) {
      throw new PropDiffError('usage', {
        title: `x-prop-diff.spec in ${file} is not a file name`,
        next: 'Write it as x-prop-diff: { spec: ./prop-diff.yml }.',
      });
    }
  }
  return undefined;
}
