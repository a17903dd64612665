import type { Endpoint } from '../spec.js';
import type { ObjectValue, Value } from '../value.js';
import { looksLike, type Entities, type Entity, type Key } from './entities.js';
import { addEvidentKeys, isDistinctive, keyOf, KeyNames, mainKey, propertyOf } from './keys.js';
import { readResources, type Resource } from './resources.js';
import { keyTypeOf, propertyNamed } from './shapes.js';
import { isIdName, nounOf, plain, schemaNoun, wordSet, wordsOf } from './words.js';

/** Parameter names that mean "whatever identifies it". */
const ANY_KEY = wordSet('key ref identifier');

/** All that is known of an API's entities and their keys. */
export class Catalog {
  readonly resources: Resource[];
  readonly names: KeyNames;
  private readonly entities: Entities;
  private readonly pathKeys = new Map<Endpoint, Map<string, Key>>();

  constructor(endpoints: Endpoint[]) {
    ({ entities: this.entities, resources: this.resources } = readResources(endpoints));
    this.names = new KeyNames(this.entities);
    for (const entity of this.entities.all) {
      addEvidentKeys(entity);
      for (const key of entity.keys.values()) this.names.register(key);
    }
    // Owners of a key go first: `/products/{sku}` before `/stock/{sku}` and `/carts/{id}/items/{sku}`.
    this.readPaths((entity) => entity !== undefined && entity.creatable && !entity.parent);
    this.readPaths(() => true);
  }

  pathKey(endpoint: Endpoint, parameter: string): Key | undefined {
    return this.pathKeys.get(endpoint)?.get(parameter);
  }

  /** The known entity that an object under a property is. `holder` has the property. */
  entityAt(object: ObjectValue, property: string, holder: Entity | undefined): Entity | undefined {
    const recognized = this.entities.recognize(object);
    if (recognized) return recognized;
    const noun = nounOf(property);
    const candidates = [this.entities.childOf(holder, noun.join('')), this.names.entityFor(noun, holder)];
    return candidates.find((entity) => entity && looksLike(object, entity));
  }

  /** The entity that an object at the top of a response is. */
  entityIn(object: ObjectValue, { subject, stops }: Resource): Entity | undefined {
    const alike = (): Entity | undefined =>
      stops.findLast(({ entity }) => entity && entity.shown.size > 0 && looksLike(object, entity))?.entity;
    if (subject && !object.name) return looksLike(object, subject) ? subject : (alike() ?? subject);
    const recognized = this.entities.recognize(object);
    return subject && (!recognized || looksLike(object, subject)) ? subject : (recognized ?? alike());
  }

  /** Takes an object with an id that is no known entity, such as an order's line, as one of its own. */
  addEmbedded(object: ObjectValue, property: string, holder: Entity | undefined): Entity | undefined {
    const noun = object.name ? schemaNoun(object.name) : nounOf(property);
    if (noun.length === 0 || !propertyNamed(object, 'id')) return undefined;
    const entity = this.entities.add(noun, holder, false);
    if (holder) this.entities.adopt(holder, nounOf(property), entity);
    this.entities.describe(entity, object);
    addEvidentKeys(entity);
    return entity;
  }

  private readPaths(isDue: (entity: Entity | undefined) => boolean): void {
    for (const { endpoint, stops } of this.resources) {
      const keys = this.pathKeys.get(endpoint) ?? new Map<string, Key>();
      this.pathKeys.set(endpoint, keys);
      for (const { entity, parameters } of stops.filter((stop) => isDue(stop.entity))) {
        for (const name of parameters.filter((parameter) => !keys.has(parameter))) {
          const value = endpoint.parameters.find((it) => it.in === 'path' && it.name === name)?.value;
          const key = value && this.keyInPath(name, value, entity, name === parameters.at(-1));
          if (!key) continue;
          key.inPath = true;
          this.names.register(key);
          keys.set(name, key);
        }
      }
    }
  }

  private keyInPath(name: string, value: Value, entity: Entity | undefined, isLast: boolean): Key | undefined {
    const type = keyTypeOf(value);
    if (!type) return undefined;
    const foreign = this.names.find(name, type, entity);
    if (!entity) return foreign;
    const field = plain(name);
    const words = wordsOf(name);
    const noun = entity.noun.join('');
    const prefix = words.slice(0, -1).join('');
    const namesEntity = prefix !== '' && (noun.endsWith(prefix) || prefix.endsWith(noun) || noun.startsWith(prefix));
    const ownsIt = entity.creatable && !entity.parent && !isIdName(name) && propertyOf(entity, field);
    if (foreign && foreign.entity !== entity && prefix !== noun && !ownsIt && !(namesEntity && entity.creatable)) {
      return foreign;
    }
    const short = namesEntity ? (words.at(-1) ?? '') : field.startsWith(noun) ? field.slice(noun.length) : field;
    const own = [field, short, noun + field]
      .map((it) => propertyOf(entity, it))
      .find((it) => it && keyTypeOf(it.value));
    if (own) return keyOf(entity, own.name, value);
    if (!isLast) return isDistinctive(field) ? keyOf(entity, name, value) : undefined;
    return this.unlistedKey(name, value, entity, short);
  }

  /** The key of a parameter that no field is named after. `short` is its name without the entity's. */
  private unlistedKey(name: string, value: Value, entity: Entity, short: string): Key {
    const abbreviated = short.endsWith('id') && short.length <= 4;
    if (isIdName(name) || abbreviated || short === '' || ANY_KEY.has(short)) {
      const known = entity.keys.get('id') ?? entity.keys.get('uuid') ?? mainKey(entity);
      if (known && (known.field !== 'id' || entity.shown.size > 0)) return known;
      if (known || isIdName(name) || abbreviated) {
        const key = keyOf(entity, 'id', value);
        if (!key.spellings.includes(name)) key.spellings.unshift(name);
        return key;
      }
    }
    return keyOf(entity, name, value);
  }
}
