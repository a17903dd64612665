import { Ajv } from 'ajv';
import formats from 'ajv-formats';
import { readOperations, type Operation } from '../../support/operations.js';
import type { Faults } from './regressions.js';
import { HttpError } from './store.js';

/** Throws a 400 for a value that the document does not allow. */
type Check = (value: unknown) => void;

export interface Route extends Operation {
  checkQuery: Check;
  checkBody: Check;
}

export type Router = (method: string, path: string, faults: Faults) => { route: Route; id: string | undefined };

/** Routes and validators made from the document, so that the service cannot stray from it. */
export function createRouter(document: string): Router {
  const routes = readOperations(document).map((operation) => {
    const query = operation.parameters.filter((parameter) => parameter.in === 'query');
    const properties = Object.fromEntries(query.map(({ name, schema }) => [name, schema]));
    return {
      ...operation,
      pattern: new RegExp(`^${operation.path.replace('{id}', '([^/]+)')}$`),
      checkQuery: checker(queryValidators, { type: 'object', properties }, 'query'),
      checkBody: checker(bodyValidators, operation.body ?? {}, 'body'),
    };
  });
  return (method, path, faults) => {
    const trimmed = faults.has('trailing-slash-not-found') ? path : path.replace(/\/$/, '');
    const matches = routes.filter(({ pattern }) => pattern.test(trimmed));
    const route = matches.find((match) => match.method === method);
    if (!route) throw matches.length > 0 ? new HttpError(405, 'Method not allowed') : new HttpError(404, 'No route');
    return { route, id: route.pattern.exec(trimmed)![1] };
  };
}

const queryValidators = formats.default(new Ajv({ coerceTypes: 'array', useDefaults: true }));
const bodyValidators = formats.default(new Ajv());

function checker(ajv: Ajv, schema: object, dataVar: string): Check {
  const validate = ajv.compile(schema);
  return (value) => {
    if (!validate(value)) throw new HttpError(400, ajv.errorsText(validate.errors, { dataVar }));
  };
}
