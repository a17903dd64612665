import { dirname, resolve } from 'node:path';
import { PropDiffError } from '../errors.js';
import { readTextFile } from '../files/read-text.js';
import { parseYaml } from '../files/yaml.js';
import { isObject } from '../json/value.js';

/** The spec under `x-prop-diff.spec`, relative to the file that names it. As in Compose, a later file wins. */
export async function specNamedByCompose(files: string[]): Promise<string | undefined> {
  for (const file of files.toReversed()) {
    const text = await readTextFile(file, 'Compose file');
    // Compose takes YAML that we refuse, such as several documents in one file, and it is the judge of its files.
    if (!text.includes('x-prop-diff')) continue;
    const { data } = parseYaml(text, file);
    const settings = isObject(data) ? data['x-prop-diff'] : undefined;
    const spec = isObject(settings) ? settings['spec'] : undefined;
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
