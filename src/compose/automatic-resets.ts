import type { PairReset } from '../targets/pair.js';
import type { Member } from './project.js';
import type { Stack } from './stack.js';

const SNAPSHOT: PairReset = { kind: 'snapshot' };
const RESTART: PairReset = { kind: 'restart' };
const RECREATE: PairReset = { kind: 'recreate' };

/** Stores that may keep their state without a volume, or that the application finds through a file of its own. */
const STORE_IMAGE =
  /(^|\/)(mongo|memcached|elasticsearch|opensearch|cassandra|couchdb|cockroach|clickhouse|dynamodb|etcd|minio|localstack|mssql|neo4j|rabbitmq|(cp-)?kafka)(?!-express|-ui)\b/;

/** The resets that can be sound for these stacks, cheapest first. */
export function automaticResets(stacks: Stack[]): PairReset[][] {
  const outOfReach = stacks.some(({ snapshots, running }) => !snapshots.reachable || running.some(isUnknownStore));
  const withoutDatabase = stacks.filter(({ snapshots }) => snapshots.isEmpty);
  // A volume outlasts a restart, and without a database it is where the application keeps its data.
  if (outOfReach || withoutDatabase.some(({ running }) => running.some(({ hasVolume }) => hasVolume)))
    return [[RECREATE]];
  if (withoutDatabase.length === stacks.length) return [[RESTART], [RECREATE]];
  return [...(withoutDatabase.length === 0 ? [[SNAPSHOT]] : []), [SNAPSHOT, RESTART], [RECREATE]];
}

function isUnknownStore({ service, hasVolume }: Member): boolean {
  return service.role === 'other' && ((service.essential && hasVolume) || STORE_IMAGE.test(service.image.label));
}
