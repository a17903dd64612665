import type { BodyFormat, Style } from '../../http/route.js';
import { isObject, type Json, type JsonObject } from '../../json/value.js';
import { elementsOf, objectsIn } from '../links/shapes.js';
import { ImpossibleSchema } from '../schema/context.js';
import { listOf, withoutUndefined } from '../schema/parts.js';
import type { RequestBody } from '../spec.js';
import type { Value } from '../value.js';
import { collectionStyle, valueOfParameter, type Declared } from './parameters.js';
import { entriesOf, flagOf, textOf, type Reader } from './reader.js';
import { xmlLayoutOf } from './xml-layout.js';

type Encoding = BodyFormat['encoding'];
type Fields = NonNullable<BodyFormat['fields']>;

const JSON_TYPE = 'application/json';
const FORM_TYPE = 'application/x-www-form-urlencoded';
const MULTIPART_TYPE = 'multipart/form-data';
/** The most preferred first. */
const ENCODINGS: [Encoding, RegExp][] = [
  ['json', /^application\/json\b(?!-)/i],
  ['json', /[/+]json\s*(;|$)|^(\*|application)\/\*/i],
  ['form', /^application\/x-www-form-urlencoded/i],
  ['multipart', /^multipart\//i],
  ['xml', /^(application|text)\/(.*\+)?xml\b/i],
  ['text', /^text\//i],
  ['binary', /^/],
];
const FIELD_STYLES: Style[] = ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'];
const FILE: Value = { kind: 'string', format: 'binary' };

export function chooseMediaType(offered: string[]): { mediaType: string; encoding: Encoding } | undefined {
  for (const [encoding, pattern] of ENCODINGS) {
    const mediaType = offered.find((type) => pattern.test(type));
    if (mediaType !== undefined) return { mediaType, encoding };
  }
  return undefined;
}

export function readBody(operation: JsonObject, declared: Declared[], reader: Reader): RequestBody | undefined {
  const requestBody = reader.references.follow(operation.requestBody);
  if (requestBody) return bodyOf(entriesOf(requestBody.content), flagOf(requestBody.required), reader);
  const consumes = listOf(operation.consumes ?? reader.document.consumes).map(String);
  const { source } = declared.find((it) => it.in === 'body') ?? {};
  if (source) {
    const offered = consumes.length > 0 ? consumes : [JSON_TYPE];
    const content = offered.map((type): [string, JsonObject] => [type, { schema: source.schema ?? {} }]);
    return bodyOf(content, flagOf(source.required), reader);
  }
  const fields = declared.filter((it) => it.in === 'formdata');
  return fields.length > 0 ? formOf(fields, consumes, reader) : undefined;
}

function bodyOf(content: [string, unknown][], required = false, reader: Reader): RequestBody | undefined {
  const media = new Map(content.map(([type, entry]) => [type, isObject(entry) ? entry : {}]));
  const described = [...media].filter(([, entry]) => entry.schema !== undefined).map(([type]) => type);
  let chosen = chooseMediaType(described) ?? chooseMediaType([...media.keys()]);
  if (!chosen) return undefined;
  const compile = (type: string): Value => bodyValue(media.get(type)?.schema ?? {}, reader);
  // Some frameworks offer JSON for every body, though only multipart can carry its files.
  const multipart = described.find((type) => /^multipart\//i.test(type));
  if (multipart && fileFields(compile(multipart)).length > 0) chosen = { mediaType: multipart, encoding: 'multipart' };
  const entry = media.get(chosen.mediaType) ?? {};
  const declared = compile(chosen.mediaType);
  const isBytes = declared.kind === 'string' && declared.format === 'binary';
  const encoding = isBytes && chosen.encoding !== 'text' ? 'binary' : chosen.encoding;
  const value = reader.withExamples(sendable(declared, encoding), entry);
  return withoutUndefined({
    encoding,
    mediaType: concrete(chosen.mediaType, encoding),
    required,
    value,
    fields: encoding === 'form' || encoding === 'multipart' ? fieldsOf(value, entry) : undefined,
    xml: encoding === 'xml' ? xmlLayoutOf(entry.schema, reader) : undefined,
  });
}

/** The service takes some body there, whatever the document says, so the operation is still worth comparing. */
function bodyValue(schema: Json, reader: Reader): Value {
  try {
    return reader.compile(schema, 'request');
  } catch (error) {
    if (!(error instanceof ImpossibleSchema)) throw error;
    reader.warn(`no body can fit the schema, so any is sent: ${error.message}`);
    return { kind: 'any', impossible: true };
  }
}

/** Where the schema says nothing, the media type still does. */
function sendable(value: Value, encoding: Encoding): Value {
  if (encoding === 'binary' && (value.kind === 'any' || value.kind === 'string')) return { ...value, ...FILE };
  if (value.kind !== 'any' || encoding === 'json') return value;
  return encoding === 'text' ? { kind: 'string' } : { kind: 'object', properties: [] };
}

/** A request cannot be sent as `image/*`. */
function concrete(mediaType: string, encoding: Encoding): string {
  if (!mediaType.includes('*')) return mediaType;
  if (mediaType.startsWith('image/')) return 'image/png';
  const usual = {
    json: JSON_TYPE,
    form: FORM_TYPE,
    multipart: MULTIPART_TYPE,
    xml: 'application/xml',
    text: 'text/plain',
  };
  return encoding === 'binary' ? 'application/octet-stream' : usual[encoding];
}

function fileFields(value: Value): string[] {
  return objectsIn(value)
    .flatMap((object) => object.properties)
    .filter((property) =>
      elementsOf(property.value).some(({ value: it }) => it.kind === 'string' && it.format === 'binary'),
    )
    .map((property) => property.name);
}

function fieldsOf(value: Value, media: JsonObject): Fields | undefined {
  const fields = new Map<string, Fields[string]>(fileFields(value).map((name) => [name, { file: true }]));
  for (const [name, encoding] of entriesOf(media.encoding)) {
    if (!isObject(encoding)) continue;
    const contentType = textOf(encoding.contentType)?.split(',')[0]?.trim();
    const style = FIELD_STYLES.find((it) => it === encoding.style);
    const explode = flagOf(encoding.explode) ?? (style && (style === 'form' || style === 'deepObject'));
    const own = withoutUndefined({ contentType: contentType && concrete(contentType, 'binary'), style, explode });
    fields.set(name, { ...fields.get(name), ...own });
  }
  return fields.size > 0 ? Object.fromEntries(fields) : undefined;
}

/** 2.0's `formData` parameters, as one object. */
function formOf(declared: Declared[], consumes: string[], reader: Reader): RequestBody {
  const properties = declared.map(({ name, source }) => ({
    name,
    value: valueOfParameter(source, reader),
    required: flagOf(source.required) === true,
  }));
  const value: Value = { kind: 'object', properties };
  const files = fileFields(value);
  const fields = [
    ...declared
      .filter(({ source }) => source.type === 'array')
      .map((it) => [it.name, collectionStyle(it.source, 'form')]),
    ...files.map((name) => [name, { file: true }]),
  ];
  const offers = (type: string): boolean => consumes.some((it) => it.startsWith(type));
  const isMultipart = files.length > 0 || (offers(MULTIPART_TYPE) && !offers(FORM_TYPE));
  return {
    encoding: isMultipart ? 'multipart' : 'form',
    mediaType: isMultipart ? MULTIPART_TYPE : FORM_TYPE,
    required: properties.some((property) => property.required),
    value,
    ...(fields.length > 0 && { fields: Object.fromEntries(fields) as Fields }),
  };
}
