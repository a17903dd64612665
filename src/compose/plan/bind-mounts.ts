import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Mount } from '../model.js';

/** `code` and `settings` are only read. `scratch` is written but never matters. `data` is the user's to keep. */
export type MountUse = 'code' | 'settings' | 'scratch' | 'data';

const SETTINGS_TARGET = /^\/(docker-entrypoint-initdb\.d|etc|usr\/local\/etc|run\/secrets)(\/|$)/;
const DATA_TARGET = /^\/(var\/lib|bitnami)\/|^\/data(\/db)?$/;
const SCRATCH_NAME = /^\.?(logs?|tmp|temp|cache|coverage)$|\.log$/i;
const SETTINGS_NAME =
  /^(conf|config|configs|conf\.d|certs?|ssl|tls|keys|secrets|static|public|templates|migrations?|seeds?|fixtures|mappings)$/i;
const DATA_NAME = /(^|[-_.])(\w*data|db|database|storage|store|state|uploads?|media|files|volumes?)($|[-_.])/i;
const DATA_FILE = /\.(db|sqlite3?|rdb|aof|mdb|ibd|duckdb)$|^(PG_VERSION|ibdata1|WiredTiger)$/i;
const CODE_FILE = /\.([cm]?[jt]sx?|py|rb|go|rs|java|kt|scala|jar|war|php|cs|dll|exs?|pl|lua)$/i;
const SCRIPT_FILE = /\.(sql|sql\.gz|sh)$/i;
const SETTINGS_FILE = /\.(ya?ml|toml|ini|conf|cnf|cfg|properties|xml|env|pem|crt|key|html)$/i;
/** Enough to meet the source files of `src/main/java/com/example/app`, without walking a whole disk. */
const MAX_ENTRIES = 2000;

export function isDockerSocket({ source = '' }: Mount): boolean {
  return /(docker|podman)\.sock$|docker_engine$/.test(source);
}

/** Judges a bind mount by its two paths and its content. What shows no sign of being only read counts as data. */
export function useOf({ source = '', target }: Mount): MountUse {
  const names = [basename(source), basename(target)];
  const named = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  if (SETTINGS_TARGET.test(target)) return 'settings';
  if (target.startsWith('/var/log/') || SCRATCH_NAME.test(basename(target))) return 'scratch';
  const stats = statSync(source, { throwIfNoEntry: false });
  if (!stats || named(DATA_FILE)) return 'data';
  if (!stats.isDirectory()) {
    if (named(CODE_FILE)) return named(/config|settings/i) ? 'settings' : 'code';
    return named(DATA_NAME) && !named(SCRIPT_FILE) && !named(SETTINGS_FILE) ? 'data' : 'settings';
  }
  if (DATA_TARGET.test(target)) return 'data';
  if (named(SETTINGS_NAME)) return 'settings';
  const files = filesUnder(source);
  const holds = (pattern: RegExp): boolean => files.some((file) => pattern.test(file));
  if (named(DATA_NAME)) return holds(SCRIPT_FILE) && !holds(DATA_FILE) ? 'settings' : 'data';
  if (holds(CODE_FILE)) return 'code';
  return (holds(SCRIPT_FILE) || holds(SETTINGS_FILE)) && !holds(DATA_FILE) ? 'settings' : 'data';
}

function filesUnder(root: string): string[] {
  const files: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    if (files.length + folders.length > MAX_ENTRIES) break;
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (!entry.isDirectory()) files.push(entry.name);
        else if (!entry.name.startsWith('.')) folders.push(join(folder, entry.name));
      }
    } catch {
      // A database's folder often belongs to another user. It then shows no sign of being harmless.
    }
  }
  return files;
}
