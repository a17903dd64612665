import type { Endpoint } from '../spec/spec.js';
import type { Catalog } from './catalog.js';
import type { Dice } from './dice.js';
import type { Experience } from './experience.js';
import type { World } from './world.js';

/** What one sequence works with. */
export interface Stage {
  dice: Dice;
  catalog: Catalog;
  world: World;
  experience: Experience;
  /** Empty when there is only one. */
  users: string[];
  /** Who owns what this sequence creates. */
  user: string | undefined;
  optional: number;
  nextId(): number;
  allows(endpoint: Endpoint): boolean;
}
