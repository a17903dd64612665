import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import type { HttpResponse } from '../../src/http/message.js';
import { ExactNumber } from '../../src/json/value.js';
import { serve } from '../support/server.js';
import { clientFor, get } from './support.js';

async function bodyOf(bytes: Buffer | string, type?: string, coding?: string) {
  const headers = { ...(type && { 'content-type': type }), ...(coding && { 'content-encoding': coding }) };
  const url = await serve((_request, response) => response.writeHead(200, headers).end(bytes));
  return ((await clientFor(url).send(get(), 'ann')) as HttpResponse).body;
}
const latin1 = (text: string) => Buffer.from(text, 'latin1');

test.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
  ['gzip, BR', (text: string) => brotliCompressSync(gzipSync(text))],
  ['identity', (text: string) => text],
])('undoes %s', async (coding, pack) => {
  expect(await bodyOf(pack('["é"]'), 'application/json', coding)).toEqual({
    kind: 'json',
    value: ['é'],
    text: '["é"]',
  });
});

test.each([
  ['text/plain', Buffer.from('é')],
  ['text/plain; charset="ISO-8859-1"', latin1('é')],
  ['text/plain; charset=iso-8859-1', Buffer.from('\uFEFFé')],
  ['text/plain', Buffer.from('\uFEFFé', 'utf16le')],
  ['text/plain', Buffer.from('\uFEFFé', 'utf16le').swap16()],
  ['text/plain; charset=utf8mb4', Buffer.from('é')],
])('reads the charset of %s (%#)', async (type, bytes) => {
  expect(await bodyOf(bytes, type)).toEqual({ kind: 'text', text: 'é' });
});

test('different invalid bytes stay different, and the JSON around them is kept', async () => {
  expect(await bodyOf(latin1('["\xe9", "\xe8", "\xc3\xa9"]'), 'application/json')).toMatchObject({
    value: ['\udce9', '\udce8', 'é'],
  });
});

test('JSON keeps every digit', async () => {
  expect(await bodyOf('[9007199254740993]', 'application/problem+json')).toMatchObject({
    value: [new ExactNumber('9007199254740993')],
  });
});

test.each([
  ['json', 'text/html', '{"a":1}'],
  ['json', undefined, ' [1]'],
  ['text', 'text/plain', '12'],
  ['text', 'application/yaml', '[1]'],
  ['text', 'application/json', '{"a":'],
  ['text', 'application/json', '['.repeat(100_000) + ']'.repeat(100_000)],
  ['text', 'application/xml', '<a><b></a>'],
  ['text', 'application/xml', '<a>'.repeat(100_000) + '</a>'.repeat(100_000)],
  ['text', 'application/xml', '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>'],
  ['binary', 'application/octet-stream', '[1]'],
  ['binary', undefined, '\0\x01'],
  ['empty', 'application/json', ''],
])('is %s under %s (%#)', async (kind, type, text) => {
  expect((await bodyOf(text, type)).kind).toBe(kind);
});

test('binary is known by its digest', async () => {
  expect(await bodyOf('abc', 'image/png')).toEqual({
    kind: 'binary',
    size: 3,
    sha256: 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
  });
});

test.each([
  '<p:a xmlns:p="urn:a" x="1" y="2"><p:b> é </p:b><p:b>&lt;</p:b><p:c/></p:a>',
  '<a y="2" x="1" xmlns="urn:a">\n <b> &#233; </b><!-- note -->\n <b><![CDATA[<]]></b>\n <c></c>\n</a>',
  latin1('<?xml version="1.0" encoding="ISO-8859-1"?><a xmlns="urn:a" x="1" y="2"><b> é </b><b>&lt;</b><c/></a>'),
])('XML is read by structure (%#)', async (xml) => {
  expect(await bodyOf(xml, 'application/atom+xml')).toHaveProperty('value', {
    a: { '@xmlns': 'urn:a', '@x': '1', '@y': '2', b: [' é ', '<'], c: '' },
  });
});
