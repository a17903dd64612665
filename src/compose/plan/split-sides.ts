import { PropDiffError } from '../../errors.js';
import { mapSides, type Side, type Sides } from '../../sides.js';
import type { ComposeTarget } from '../../targets/pair.js';
import { serviceOf, type ComposeModel, type Service, type SideModel, type Warn } from '../model.js';
import { isDockerSocket } from './bind-mounts.js';
import { sameImage, withNeeds } from './service-graph.js';

const OTHER: Sides<Side> = { model: 'tested', tested: 'model' };
/** Windows on a database, for people. They are slow to start, and often keep their settings in a writable mount. */
const ADMIN_IMAGE = /(^|\/)(adminer|pgadmin4?|pgweb|phpmyadmin|redis-commander|redisinsight|mongo-express)([:@]|$)/;

export function appNames(target: ComposeTarget): Sides<string> {
  return mapSides((side) => target.services[side] ?? target.service ?? `app-${side}`);
}

/** Two images alone are a file with both sides and nothing else. */
export function modelOfImages(target: ComposeTarget): ComposeModel {
  const { images } = target;
  if (!images.model || !images.tested) {
    throw new PropDiffError('usage', {
      title: 'Without a Compose file, both images are needed',
      next: 'Give --model-image and --tested-image, or --compose.',
    });
  }
  const apps = appNames(target);
  return { services: { [apps.model]: { image: images.model }, [apps.tested]: { image: images.tested } } };
}

/** Gives each side its own copy of the services that it runs. */
export function splitSides(model: ComposeModel, target: ComposeTarget, warn: Warn): Sides<SideModel> {
  const apps = appNames(target);
  checkAppsExist(model, target, apps);
  const needs = mapSides((side) => withNeeds(model, [apps[side]]));
  const shared = [...needs.model].filter((name) => needs.tested.has(name));
  if (apps.model !== apps.tested && shared.length > 0) {
    warn(`Both sides are wired to ${shared.join(', ')}. Each side gets a copy of its own, so that they share no data.`);
  }
  return mapSides((side) => {
    const app = apps[side];
    const extras = Object.keys(model.services).filter(
      (name) => !needs[side].has(name) && helps(model, name, app) && belongsTo(side, name, model, apps, needs),
    );
    const services = [...withNeeds(model, [app, ...extras])].map((name) => [name, serviceOf(model, name)] as const);
    return { side, app, model: structuredClone({ ...model, services: Object.fromEntries(services) }) };
  });
}

/** Workers and seed jobs shape the application's behaviour. What stands in front of it, or steers Docker, does not. */
function helps(model: ComposeModel, name: string, app: string): boolean {
  const service = serviceOf(model, name);
  const needs = withNeeds(model, [name]);
  const inFront = needs.has(app) && Boolean(service.ports?.length) && !sameImage(service, serviceOf(model, app));
  const steersDocker = [...needs].some((needed) => serviceOf(model, needed).volumes?.some(isDockerSocket));
  const unused = (service.deploy?.replicas ?? service.scale) === 0 || ADMIN_IMAGE.test(service.image ?? '');
  return !inFront && !steersDocker && !unused;
}

/** In a file with both sides, a job that neither application names goes with the database that it works on. */
function belongsTo(
  side: Side,
  name: string,
  model: ComposeModel,
  apps: Sides<string>,
  needs: Sides<Set<string>>,
): boolean {
  if (apps.model === apps.tested) return true;
  const other = OTHER[side];
  const used = [...withNeeds(model, [name])];
  const leans = mapSides((to) => used.some((service) => needs[to].has(service) && !needs[OTHER[to]].has(service)));
  if (used.includes(apps[other]) || needs[other].has(name)) return false;
  return leans[side] || (!leans[other] && !name.split(/[-_.]/).includes(other));
}

function checkAppsExist(model: ComposeModel, target: ComposeTarget, apps: Sides<string>): void {
  const missing = [...new Set(Object.values(apps))].filter((name) => !Object.hasOwn(model.services, name));
  if (missing.length === 0) return;
  const services = Object.entries(model.services);
  const likely = services.find(([name, service]) => looksLikeApp(name, service))?.[0] ?? 'NAME';
  throw new PropDiffError('usage', {
    title: `${target.files.join(', ')} has no service named ${missing.join(' or ')}`,
    detail: `Its services: ${services.map(([name]) => name).join(', ') || 'none'}`,
    next:
      `If the file holds one stack, name the service to compare, as in --service ${likely}. ` +
      'If it holds both sides, give --model-service and --tested-service.',
  });
}

function looksLikeApp(name: string, { ports, build, depends_on }: Service): boolean {
  return /^(api|app|backend|server|web)$/.test(name) || Boolean(ports && (build ?? depends_on));
}
