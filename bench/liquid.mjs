import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CODE_NAMES } from '../dist/src/codes/registry.js';
import { joinArrays } from '../dist/src/dsp/arrays.js';
import { Periodogram } from '../dist/src/dsp/periodogram.js';
import { Random } from '../dist/src/dsp/random.js';
import { occupiedBand } from '../dist/src/measure/bands.js';
import { burstOf, powerOf } from './air.mjs';
import { ONE_CORE, withFolder } from './command.mjs';
import { printTable } from './report.mjs';

export const NO_LIQUID = 'liquid-dsp was not measured: it needs gcc and the package libliquid-dev.';
const PAYLOAD_BYTES = 64;
/** As many as liquid_link.c saves, since the highest peak grows with the length. */
const WAVEFORM_SAMPLES = 300_000;

/** Builds one of the C programs. Returns a function that runs it and parses its lines, or undefined. */
export function buildPeer(name, path) {
  const source = fileURLToPath(new URL(`${name}.c`, import.meta.url));
  const flags = ['-O3', '-march=native', '-fcx-limited-range', '-o', path(name), source, '-lliquid', '-lm'];
  if (spawnSync('gcc', flags).status !== 0) return undefined;
  return (...args) => {
    const [program, ...rest] = [...ONE_CORE, path(name), ...args];
    return String(execFileSync(program, rest))
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  };
}

/** Of frames that follow each other with no gap. The bandwidth is in cycles a sample. */
function waveformFigures(samples, frameSamples) {
  const { low, high } = occupiedBand(new Periodogram(1024).meanOf(samples));
  const band = high - low;
  return {
    frameSamples,
    paprDb: powerOf(samples).paprDb,
    band,
    bitsPerHz: (8 * PAYLOAD_BYTES) / frameSamples / band,
  };
}

export function ownFigures(code) {
  const random = new Random(1);
  const bursts = [];
  do bursts.push(burstOf(random.bytes(PAYLOAD_BYTES), { code }));
  while (bursts.length * bursts[0].length < 2 * WAVEFORM_SAMPLES);
  return waveformFigures(joinArrays(Float32Array, bursts), bursts[0].length / 2);
}

/** Empty if liquid-dsp cannot be built against. */
export function peerFigures() {
  return withFolder((path) =>
    (buildPeer('liquid_link', path)?.(path('')) ?? []).map((framer, i) => {
      const samples = new Float32Array(new Uint8Array(readFileSync(path(`${i}.cf32`))).buffer);
      return { ...framer, ...waveformFigures(samples, framer.frameSamples) };
    }),
  );
}

function cellsOf({ frameSamples, paprDb, band, bitsPerHz }) {
  return [frameSamples, paprDb.toFixed(2), band.toFixed(3), bitsPerHz.toPrecision(3)];
}

export async function measureLiquid() {
  const peers = await peerFigures();
  printTable(`Frames of ${PAYLOAD_BYTES} bytes, beside liquid-dsp's`, [
    ['', 'Eb/N0 at 10% loss', 'frames', 'samples a frame', 'PAPR, dB', '99% band / sample rate', 'bit/s/Hz'],
    ...peers.map((peer) => [
      `liquid-dsp ${peer.version} ${peer.name}`,
      peer.ebn0Db.toFixed(1),
      peer.frames,
      ...cellsOf(peer),
    ]),
    ...CODE_NAMES.filter((code) => code !== 'uncoded').map((code) => [
      `Bentwave, ${code}`,
      '',
      '',
      ...cellsOf(ownFigures(code)),
    ]),
  ]);
  if (peers.length === 0) console.log(NO_LIQUID);
}
