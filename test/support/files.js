// Sample files built byte by byte, with no code of the product, and the product's file driver run in this process.
import { openSink, openSource } from '../../src/radio/open.js';

export const NEVER = new AbortController().signal;

/** All that the source gives, with what it said on the way. */
export async function readSamples(name, settings = {}) {
  const warnings = [];
  const source = await openSource(name, { settings, warn: (text) => warnings.push(text) });
  try {
    const blocks = [];
    for await (const block of source.blocks(NEVER)) blocks.push([...block]);
    const { info, totalSamples } = source;
    return { info, totalSamples, values: blocks.flat(), said: warnings.join('\n') };
  } finally {
    await source.close();
  }
}

export async function createSink(name, settings = {}, request = {}) {
  const warnings = [];
  const warn = (text) => warnings.push(text);
  const sink = await openSink(name, { settings, inputs: [], force: false, warn, ...request });
  return { ...sink, said: warnings.join('\n') };
}

export async function writeSamples(name, values, settings, request) {
  const sink = await createSink(name, settings, request);
  await sink.write(Float32Array.from(values), NEVER);
  await sink.close(NEVER);
  return sink;
}

/** Numbers as the type of a SigMF datatype stores them: `i16_be`, `f32_le`, `u8`. */
export function stored(type, numbers) {
  const [, kind, bits, order = 'le'] = /^([fiu])(\d+)(?:_(..))?$/.exec(type);
  const width = bits / 8;
  const name = { f: width === 4 ? 'Float' : 'Double', i: 'Int', u: 'UInt' }[kind];
  const bytes = Buffer.alloc(width * numbers.length);
  for (const [i, number] of numbers.entries())
    bytes[`write${name}${order.toUpperCase()}`](number, width * i, width);
  return bytes;
}

/** What stands for each of `values` in that type. */
export function atScale(type, values) {
  const half = 2 ** (Number.parseInt(type.slice(1), 10) - 1);
  if (type[0] === 'f') return stored(type, values);
  return stored(
    type,
    values.map((value) => Math.round(value * (half - 1)) + (type[0] === 'u' ? half : 0)),
  );
}

export const floats = (...values) => stored('f32_le', values);
export const u16 = (...numbers) => stored('u16_le', numbers);
export const u32 = (...numbers) => stored('u32_le', numbers);
export const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const withZeroQ = (values) => values.flatMap((value) => [value, 0]);

export function metadata(global = {}, captures = [], annotations = []) {
  const required = { 'core:datatype': 'cf32_le', 'core:version': '1.2.5' };
  return JSON.stringify({ global: { ...required, ...global }, captures, annotations }, null, 2);
}

export function chunk(id, body, size = body.length) {
  return joined(id, u32(size), body, Buffer.alloc(body.length % 2));
}

export function formatChunk({ tag = 3, channels = 2, rate = 48_000, bits = 32, extensible = false } = {}) {
  const block = (channels * Math.ceil(bits / 8)) & 0xffff;
  const plain = joined(
    u16(extensible ? 0xfffe : tag, channels),
    u32(rate, (rate * block) >>> 0),
    u16(block, bits),
  );
  const guid = joined(u32(tag), Buffer.from('00001000800000aa00389b71', 'hex'));
  return chunk('fmt ', extensible ? joined(plain, u16(22, bits), u32(3), guid) : plain);
}

export function wav(...chunks) {
  const body = joined('WAVE', ...chunks);
  return joined('RIFF', u32(body.length), body);
}

export function tarMember(name, contents = '', { type = '0', link = '', size } = {}) {
  const body = Buffer.from(contents);
  const header = Buffer.alloc(512);
  header.write(name, 0, 100);
  header.write('0000644', 100);
  header.write((size ?? body.length).toString(8).padStart(11, '0'), 124);
  header.write(`        ${type}`, 148);
  header.write(link, 157, 100);
  header.write('ustar\u000000', 257);
  header.write(
    `${header
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
  return joined(header, body, Buffer.alloc(-body.length & 511));
}

export function paxMember(fields, type = 'x') {
  const record = ([key, value]) => {
    const rest = ` ${key}=${value}\n`;
    const size = Buffer.byteLength(rest);
    return `${size + String(size + String(size).length).length}${rest}`;
  };
  return tarMember('PaxHeader', Object.entries(fields).map(record).join(''), { type });
}

export const tar = (...members) => joined(...members, Buffer.alloc(1024));

/** The contents of each member, in order. It throws unless the archive is whole. */
export function untar(bytes) {
  const members = [];
  let at = 0;
  while (bytes[at] !== 0) {
    const size = Number.parseInt(bytes.toString('latin1', at + 124, at + 136), 8);
    const name = bytes.toString('latin1', at, at + 100).split('\0')[0];
    if (!(at + 512 + size <= bytes.length)) throw new Error(`the archive is cut at byte ${at}`);
    members.push([name, bytes.subarray(at + 512, at + 512 + size)]);
    at += 512 + Math.ceil(size / 512) * 512;
  }
  if (!bytes.subarray(at).equals(Buffer.alloc(1024))) throw new Error('the archive has no proper end');
  return members;
}

/** The same text as editors save it. */
export const SAVED_FORMS = {
  'a byte-order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};
