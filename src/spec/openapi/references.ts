import { dirname, resolve as resolvePath } from 'node:path';
import { messageOf, PropDiffError } from '../../errors.js';
import { readYamlFile } from '../../files/yaml.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';

/** Far more than a document split into one file a schema has. */
const MAX_FILES = 5000;
const REMOTE = /^([a-z][a-z\d+.-]+:|\/\/)/i;

interface Source {
  file: string | undefined;
  root: Json;
  /** Schemas by `#` and their `$anchor`, and by their `$id`. */
  labelled: Map<string, JsonObject>;
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The keys of a JSON Pointer, as it stands after `#`. */
export function pointerKeys(pointer: string): string[] {
  const keys = pointer.replace(/^\//, '').split('/');
  return pointer === '' ? [] : keys.map((key) => percentDecoded(key).replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** Follows `$ref` within a document and into the local files that it names. It never uses the network. */
export class References {
  private readonly files = new Map<string, Source | Error>();
  /** Of objects in other files than the main one. */
  private readonly homes = new WeakMap<JsonObject, Source>();
  private readonly main: Source;

  private constructor(document: JsonObject, file: string | undefined) {
    this.main = { file: file && resolvePath(file), root: document, labelled: new Map() };
    if (this.main.file) this.files.set(this.main.file, this.main);
  }

  /** Reads every file ahead, so that schemas compile without waiting. One that fails matters only when it is used. */
  static async load(document: JsonObject, file: string | undefined): Promise<References> {
    const references = new References(document, file);
    const wanted = references.index(references.main);
    for (const next of wanted) {
      if (references.files.has(next) || references.files.size > MAX_FILES) continue;
      try {
        const source = { file: next, root: (await readYamlFile(next)).data, labelled: new Map() };
        references.files.set(next, source);
        wanted.push(...references.index(source));
      } catch (error) {
        references.files.set(next, new Error(error instanceof PropDiffError ? error.title : messageOf(error)));
      }
    }
    return references;
  }

  readonly resolve = (ref: string, from: JsonObject): JsonObject | boolean => {
    const home = this.homes.get(from) ?? this.main;
    const [address = '', fragment = ''] = ref.split('#');
    const identified = home.labelled.get(address);
    const source = address === '' || identified ? home : this.sourceAt(address, home, ref);
    let target: Json | undefined = source.labelled.get(`#${fragment}`);
    target ??= pointerKeys(fragment).reduce<Json | undefined>(childOf, identified ?? source.root);
    if (isObject(target) || typeof target === 'boolean') return target;
    throw new Error(`$ref ${ref} leads nowhere`);
  };

  /** The object that stands here or is referred to. What is written beside a `$ref` is left behind. */
  follow(value: Json | undefined): JsonObject | undefined {
    const seen = new Set<Json>();
    let current = value;
    while (isObject(current) && typeof current.$ref === 'string') {
      if (seen.has(current)) throw new Error(`$ref ${current.$ref} leads only back to itself`);
      seen.add(current);
      current = this.resolve(current.$ref, current);
    }
    return isObject(current) ? current : undefined;
  }

  private sourceAt(address: string, home: Source, ref: string): Source {
    if (REMOTE.test(address)) throw new Error(`$ref ${ref} is remote, and is never fetched; save a local copy`);
    if (!home.file) throw new Error(`$ref ${ref} names a file, and this document was not read from one`);
    const source = this.files.get(fileAt(address, home.file));
    if (!source) throw new Error(`$ref ${ref} is past the limit of ${MAX_FILES} files`);
    if (source instanceof Error) throw new Error(`$ref ${ref}: ${source.message}`);
    return source;
  }

  /** Returns the files that a source refers to. */
  private index(source: Source): string[] {
    const files = new Set<string>();
    const seen = new Set<Json>([source.root]);
    for (const node of seen) {
      if (isObject(node)) {
        if (source !== this.main) this.homes.set(node, source);
        if (typeof node.$anchor === 'string') source.labelled.set(`#${node.$anchor}`, node);
        if (typeof node.$id === 'string' && node.$id !== '') source.labelled.set(node.$id, node);
        for (const address of addressesIn(node)) if (source.file) files.add(fileAt(address, source.file));
      }
      const children = Array.isArray(node) ? node : isObject(node) ? Object.values(node) : [];
      for (const child of children) if (typeof child === 'object' && child !== null) seen.add(child);
    }
    return [...files];
  }
}

function addressesIn({ $ref, discriminator }: JsonObject): string[] {
  const mapped = isObject(discriminator) && isObject(discriminator.mapping) ? Object.values(discriminator.mapping) : [];
  return [$ref, ...mapped.filter((ref) => /[/.]/.test(String(ref)))]
    .map((ref) => (typeof ref === 'string' ? (ref.split('#')[0] ?? '') : ''))
    .filter((address) => address !== '' && !REMOTE.test(address));
}

function fileAt(address: string, from: string): string {
  return resolvePath(dirname(from), percentDecoded(address));
}

function childOf(parent: Json | undefined, key: string): Json | undefined {
  if (Array.isArray(parent)) return parent[Number(key)];
  return isObject(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined;
}
