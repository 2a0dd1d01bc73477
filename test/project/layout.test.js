import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import * as core from '../../src/core.js';
import * as everything from '../../src/index.js';
import { ROOT } from '../support/command.js';

const LAYERS = [
  ['errors.ts', 'options.ts'],
  ['algebra', 'dsp'],
  ['codes'],
  ['modem'],
  ['channel', 'access', 'measure', 'report'],
  ['core.ts'],
  ['files', 'radio', 'streams', 'sweep'],
  ['monitor'],
  ['index.ts', 'cli'],
];
const layerOf = (path) => LAYERS.findIndex((names) => names.includes(path.split('/')[0]));

const SOURCES = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => ({ path: name.replaceAll('\\', '/'), text: readFileSync(join(ROOT, 'src', name), 'utf8') }));

test('imports point one way', () => {
  const upward = SOURCES.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\()'(\.[^']+)'/g)]
      .map(([, target]) => posix.join(posix.dirname(path), target).replace(/\.js$/, '.ts'))
      .map((target) => (target.startsWith('../firmware-bridge/') ? `radio/${target}` : target))
      .filter((target) => layerOf(target) > layerOf(path))
      .map((target) => `${path} imports ${target}`),
  );
  expect(SOURCES.filter(({ path }) => layerOf(path) < 0).map(({ path }) => path)).toEqual([]);
  expect(upward).toEqual([]);
});

test('the core uses nothing of Node', () => {
  const inCore = SOURCES.filter(({ path }) => layerOf(path) <= layerOf('core.ts'));
  expect(
    inCore.filter(({ text }) => /'node:|\bBuffer\b|\bprocess\./.test(text)).map(({ path }) => path),
  ).toEqual([]);
});

test('the package exports what the docs promise, and no more', () => {
  const inCore = [
    'Channel',
    'InputError',
    'Receiver',
    'Transmitter',
    'createCode',
    'createErrorBlockCode',
    'createProtocolSequences',
    'createQuasiCyclicCode',
    'loopback',
  ];
  expect(Object.keys(core).sort()).toEqual(inCore);
  expect(Object.keys(everything).sort()).toEqual(
    [...inCore, 'TransferError', 'createReceiveStream', 'createTransmitStream'].sort(),
  );
});
