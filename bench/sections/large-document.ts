const RESOURCES = 200;

const nameOf = (index: number) => `Thing${index % RESOURCES}`;
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const content = (schema: object) => ({ 'application/json': { schema } });
const responses = (status: number, schema?: object) => ({
  [status]: { description: 'Done.', ...(schema && { content: content(schema) }) },
  default: { description: 'Refused.', content: content(ref('Problem')) },
});

/** Five operations on each resource. Every schema holds itself, and reaches all the others through its neighbours. */
export function largeDocument() {
  const paths: Record<string, Record<string, { operationId: string }>> = {};
  const schemas: Record<string, object> = {
    Problem: { type: 'object', properties: { message: { type: 'string' }, cause: ref('Problem') } },
    Record: {
      type: 'object',
      properties: {
        id: { type: 'integer', readOnly: true },
        createdAt: { type: 'string', format: 'date-time', readOnly: true },
      },
    },
  };
  for (let index = 0; index < RESOURCES; index++) {
    schemas[nameOf(index)] = schemaOf(index);
    Object.assign(paths, pathsOf(index));
  }
  return {
    document: { openapi: '3.0.3', info: { title: 'Large', version: '1' }, paths, components: { schemas } },
    operationIds: Object.values(paths).flatMap((item) => Object.values(item).map(({ operationId }) => operationId)),
  };
}

function schemaOf(index: number): object {
  const properties = {
    name: { type: 'string', minLength: 1, maxLength: 80, description: 'What people call it.' },
    code: { type: 'string', pattern: '^[A-Z]{3}-[0-9]{4}$' },
    state: { type: 'string', enum: ['draft', 'active', 'retired'] },
    amount: { type: 'number', minimum: 0, nullable: true },
    [`${nameOf(index + 1).toLowerCase()}Id`]: { type: 'integer' },
    parent: ref(nameOf(index)),
    children: { type: 'array', items: ref(nameOf(index)) },
    related: { oneOf: [ref(nameOf(index + 1)), ref(nameOf(index * 7 + 3))] },
  };
  return { allOf: [ref('Record'), { type: 'object', required: ['name'], properties }] };
}

function pathsOf(index: number): object {
  const name = nameOf(index);
  const collection = `/${name.toLowerCase()}s`;
  const requestBody = { required: true, content: content(ref(name)) };
  const parameters = [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }];
  const query = [
    { name: 'q', in: 'query', schema: { type: 'string' } },
    { name: 'limit', in: 'query', schema: { type: 'integer', minimum: 1, maximum: 100 } },
  ];
  return {
    [collection]: {
      get: {
        operationId: `list${name}`,
        parameters: query,
        responses: responses(200, { type: 'array', items: ref(name) }),
      },
      post: { operationId: `create${name}`, requestBody, responses: responses(201, ref(name)) },
    },
    [`${collection}/{id}`]: {
      get: { operationId: `get${name}`, parameters, responses: responses(200, ref(name)) },
      put: { operationId: `replace${name}`, parameters, requestBody, responses: responses(200, ref(name)) },
      delete: { operationId: `delete${name}`, parameters, responses: responses(204) },
    },
  };
}
