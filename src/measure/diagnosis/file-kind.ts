export type FileKind = 'text' | 'compressed' | 'document';

/** Each is at least three bytes long, so that samples begin with one less than once in a million. */
const SIGNATURES: [kind: FileKind, name: string, offset: number, bytes: string][] = [
  ['compressed', 'gzip', 0, '\x1f\x8b\x08'],
  ['compressed', 'zip', 0, 'PK\x03\x04'],
  ['compressed', 'xz', 0, '\xfd7zXZ'],
  ['compressed', 'zstd', 0, '\x28\xb5\x2f\xfd'],
  ['compressed', 'bzip2', 4, '1AY&SY'],
  ['compressed', '7z', 0, '7z\xbc\xaf'],
  ['compressed', 'FLAC', 0, 'fLaC'],
  ['document', 'PNG', 0, '\x89PNG'],
  ['document', 'JPEG', 0, '\xff\xd8\xff\xe0'],
  ['document', 'PDF', 0, '%PDF'],
];

/** Samples with a large DC may all be printable, but they do not keep to the few control codes that text has. */
function isText(bytes: Uint8Array): boolean {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes, { stream: true });
  const oddities = text.match(/[^\P{C}\t\r\n]|\ufffd/gu)?.length ?? 0;
  return oddities <= text.length / 100 && /[a-z0-9]/i.test(text) && /[\s,]/.test(text);
}

/** What the first bytes of a file show it to be, if that is not samples. */
export function fileKindOf(bytes: Uint8Array): { kind: FileKind; name: string } | undefined {
  for (const [kind, name, offset, signature] of SIGNATURES) {
    if ([...signature].every((byte, i) => bytes[offset + i] === byte.charCodeAt(0))) return { kind, name };
  }
  return isText(bytes) ? { kind: 'text', name: 'text' } : undefined;
}
