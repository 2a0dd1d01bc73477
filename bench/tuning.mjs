// What a sample rate, an offset and real samples cost: in Eb/N0, and in speed.
import { Channel, Receiver, Transmitter } from '../dist/src/core.js';
import { joinArrays } from '../dist/src/dsp/arrays.js';
import { GaussianNoise } from '../dist/src/dsp/gaussian-noise.js';
import { Mixer } from '../dist/src/dsp/mixer.js';
import { normalTail } from '../dist/src/dsp/normal.js';
import { Random } from '../dist/src/dsp/random.js';
import { noisePowerFor } from '../dist/src/measure/power.js';
import { ReceptionTally } from '../dist/src/measure/reception.js';
import { carrierOf } from '../dist/src/modem/carrier.js';
import { attachProbe } from '../dist/src/modem/receiver/receiver.js';
import { burstOf, powerOf } from './air.mjs';
import { addTone, amplitudeOf, swapIq } from './faults/impairments.mjs';
import { printTable, printTarget } from './report.mjs';

const PAYLOAD_BYTES = 64;
const EBN0_DB = 8;
/** Where about a tenth of the plain frames are lost, so that a lost tenth of a decibel shows. */
const WEAK_EBN0_DB = 2.3;

const spike = (db) => (samples, rms) =>
  addTone(samples, { amplitude: rms * amplitudeOf(db), cyclesPerSample: 0 });

/** Someone else's `rrc` frames, with another key. */
function neighbour(db, cyclesPerChip) {
  return (samples, rms, { samplesPerChip, offsetCyclesPerChip }, random) => {
    const link = { samplesPerChip, offsetCyclesPerChip: offsetCyclesPerChip + cyclesPerChip };
    const other = burstOf(random.bytes(2 * PAYLOAD_BYTES), { ...link, waveform: 'rrc', key: 0x1e4b });
    const gain = (rms / 0.7) * amplitudeOf(db);
    for (let i = 0; i < samples.length; i++) samples[i] += gain * other[i];
  };
}

const at = (samplesPerChip, offsetCyclesPerChip, more) => ({ samplesPerChip, offsetCyclesPerChip, ...more });
const CASES = [
  ['plain', at(2, 0)],
  ['resampled', at(2.4, 0)],
  ['off centre, at the limit', at(2.4, -0.7)],
  ['off centre', at(13.7, 5)],
  ['off centre', at(200, -61.3)],
  ['real, at the limit', at(2.4, 0.6, { real: true })],
  ['real', at(4, 1, { real: true })],
  ['real', at(44.1, 1.5, { real: true })],
  ['I and Q swapped', at(2.4, 0.5), swapIq],
  ['DC +20 dB, in the band', at(2.4, 0.25), spike(20)],
  ['DC +20 dB, at its edge', at(2.4, 0.6), spike(20)],
  ['DC +40 dB, outside it', at(8, 2), spike(40)],
  ['neighbour +30 dB, 1.5 away', at(8, 1), neighbour(30, 1.5)],
  ['neighbour +50 dB, 3 away', at(8, 1), neighbour(50, -3)],
];

/** The noise is set from the energy of the samples as they arrive, after any loss of Q. */
function onAir(link, ebn0Db, fault, random) {
  const { samplesPerChip, real } = link;
  const burst = burstOf(random.bytes(PAYLOAD_BYTES), { samplesPerChip });
  const channel = new Channel({
    samplesPerChip,
    delayChips: random.between(100, 1100),
    phaseRadians: random.between(0, 2 * Math.PI),
    cfo: random.between(-0.1, 0.1),
    clockPpm: random.between(-20, 20),
  });
  const samples = joinArrays(Float32Array, [channel.push(burst), channel.flush()]);
  new Mixer(carrierOf({ ...link, waveform: 'gmsk' }) / samplesPerChip, {
    output: real ? 'real' : 'complex',
  }).shift(samples);
  const { energy } = powerOf(samples);
  new GaussianNoise(random.uint32()).addTo(
    samples,
    Math.sqrt(noisePowerFor(ebn0Db, energy, PAYLOAD_BYTES) / 2),
  );
  fault?.(samples, Math.sqrt((2 * energy) / burst.length), link, random);
  return samples;
}

function trial(link, ebn0Db, fault, frames) {
  const random = new Random(1);
  const receiver = new Receiver(link);
  const tally = new ReceptionTally(link.samplesPerChip);
  attachProbe(receiver, { onFrame: (frame, detail) => tally.add(frame, detail) });
  for (let frame = 0; frame < frames; frame++) receiver.push(onAir(link, ebn0Db, fault, random));
  receiver.flush();
  return { arrived: tally.framesOk / frames, chipErrorRate: tally.chipErrors / tally.chips };
}

/** Ec/N0 in dB, but for a constant: the z at which the normal tail is `rate`. */
function snrDbOf(rate) {
  let z = 0;
  for (let step = 2; step > 1e-9; step /= 2) if (normalTail(z + step) > rate) z += step;
  return 20 * Math.log10(z);
}

function measureLoss() {
  const rows = [];
  let plainDb;
  let worst = 1;
  for (const [name, link, fault] of CASES) {
    const frames = Math.max(30, Math.min(300, Math.round(1200 / link.samplesPerChip)));
    const [strong, weak] = [EBN0_DB, WEAK_EBN0_DB].map((ebn0Db) => trial(link, ebn0Db, fault, frames));
    const snrDb = snrDbOf(strong.chipErrorRate);
    plainDb ??= snrDb;
    worst = Math.min(worst, strong.arrived);
    const shares = [strong, weak].map(({ arrived }) => `${(100 * arrived).toFixed(1)}%`);
    rows.push([
      name,
      link.samplesPerChip,
      link.offsetCyclesPerChip,
      frames,
      ...shares,
      (plainDb - snrDb).toFixed(2),
    ]);
  }
  const head = ['case', 'sps', 'offset', 'frames', `at ${EBN0_DB} dB`, `at ${WEAK_EBN0_DB} dB`, 'loss, dB'];
  printTable('Frames that arrive, and the loss by the chip error rate', [head, ...rows]);
  printTarget(`95% of frames at ${EBN0_DB} dB in every case`, `${(100 * worst).toFixed(1)}%`, worst >= 0.95);
}

/** MS/s of CPU time: the best of several runs, since a busy neighbouring core slows some. */
function speedOf(samples, work) {
  const rounds = Math.ceil(5e6 / samples);
  let best = 0;
  for (let run = 0; run < 9; run++) {
    const start = process.cpuUsage();
    for (let round = 0; round < rounds; round++) work();
    const { user, system } = process.cpuUsage(start);
    best = Math.max(best, (rounds * samples) / (user + system));
  }
  return best.toFixed(0);
}

function speedsOf(link) {
  const block = new Float32Array(1 << 17);
  const transmitter = new Transmitter({ ...link, frameBytes: PAYLOAD_BYTES });
  const send = () => {
    while (transmitter.read(block).length < block.length) transmitter.write(new Random(1).bytes(1 << 14));
  };
  const noise = new Float32Array(1 << 20);
  new GaussianNoise(1).addTo(noise, 1);
  const hear = (samples) => {
    const receiver = new Receiver(link);
    return speedOf(samples.length / 2, () => receiver.push(samples));
  };
  return [speedOf(block.length / 2, send), hear(noise), hear(onAir(link, EBN0_DB, undefined, new Random(1)))];
}

function measureSpeed() {
  const links = [
    at(2, 0),
    at(2.4, 0),
    at(2.4, 0.5),
    at(4, 1, { real: true }),
    at(20, 0),
    at(20, 5),
    at(200, 50),
  ];
  printTable('MS/s on one core', [
    ['sps', 'offset', 'transmit', 'receive noise', 'receive frames'],
    ...links.map((link) => [
      link.samplesPerChip,
      `${link.offsetCyclesPerChip}${link.real ? ', real' : ''}`,
      ...speedsOf(link),
    ]),
  ]);
}

export function measureTuning() {
  measureLoss();
  measureSpeed();
}
