// The faults that the receiver must bear. The signal has power 1.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SampleDecoder } from '../../dist/src/dsp/sample-format.js';
import * as air from './impairments.mjs';

const anyPhase = (random) => random.between(0, 2 * Math.PI);

/** Anywhere in the band that holds 99% of the signal. */
function toneOf(db, random) {
  return {
    amplitude: air.amplitudeOf(db),
    cyclesPerSample: random.between(-0.25, 0.25),
    radians: anyPhase(random),
  };
}

export const dcSpike = (db) => ({
  recording: (samples, random) => air.addTone(samples, { ...toneOf(db, random), cyclesPerSample: 0 }),
});

export const tones = (db, count = 1, chirp = 0) => ({
  recording(samples, random) {
    for (let i = 0; i < count; i++) air.addTone(samples, { ...toneOf(db, random), chirp });
  },
});

export const echoes = (amplitudes, earliestChips = 0, latestChips = 8) => ({
  echoes: (random) =>
    amplitudes.map((amplitude) => ({
      amplitude,
      delayChips: random.between(earliestChips, latestChips),
      phaseRadians: anyPhase(random),
    })),
});

export const fading = (riceFactor, dopplerHz) => ({
  signal: (samples, random) => air.fade(samples, { riceFactor, dopplerHz }, random),
});

export const oscillator = (ppmPerSecond, linewidthHz) => ({
  signal: (samples, random) => air.wander(samples, { ppmPerSecond, linewidthHz }, random),
});

const onRecording = (step, ...values) => ({ recording: (samples) => step(samples, ...values) });

const cheapDongle = {
  ...echoes([0.7]),
  ...oscillator(1, 1),
  recording(samples, random) {
    dcSpike(20).recording(samples, random);
    tones(15).recording(samples, random);
    air.unbalance(samples, 1, 5);
    air.swapIq(samples);
    air.quantise(samples, 40);
  },
};

export const FAULTS = {
  none: {},
  'DC spike, +20 dB': dcSpike(20),
  'DC spike, +60 dB': dcSpike(60),
  'tone, +15 dB': tones(15),
  'tone, +50 dB': tones(50),
  'four tones, +15 dB each': tones(15, 4),
  'tone, +15 dB, sweeping 0.5 MHz a second': tones(15, 1, 2e-6),
  'I and Q swapped': onRecording(air.swapIq),
  'I/Q imbalance, 1 dB and 5°': onRecording(air.unbalance, 1, 5),
  'echo of 0.7, 0 to 8 chips late': echoes([0.7]),
  'three echoes of 0.7': echoes([0.7, 0.7, 0.7]),
  'Rice fading, K = 10 dB, 10 Hz': fading(10, 10),
  'drift, 1 ppm a second': oscillator(1, 0),
  'phase noise, 1 Hz linewidth': oscillator(0, 1),
  'drift of 5 ppm a second and 10 Hz linewidth': oscillator(5, 10),
  'level 10⁻⁶': onRecording(air.scale, 1e-6),
  'level 10⁵': onRecording(air.scale, 1e5),
  'gain steps of up to 80 dB between frames': {
    frame: (samples, random) => air.scale(samples, air.amplitudeOf(random.between(-40, 40))),
  },
  '8 bits, RMS of 1 step': onRecording(air.quantise, 1),
  'clipped at the RMS': onRecording(air.clip, 1),
  'clipped to 1 bit': onRecording(air.clip, 1e-3),
  'DC, tone, swap, imbalance, echo, drift, phase noise and 8 bits': cheapDongle,
};

export const CAPTURES = {
  'rtlsdr_868.625M_2M4_issue48.cu8': 'cu8',
  'rtlamr_sample.cu8': 'cu8',
  'enocean.complex': 'cf32',
  'esaver.complex16s': 'cs8',
  'homematic.complex32s': 'cs16',
};

/** Scaled to a mean power of 1, not counting its DC. */
export function readCapture(folder, name) {
  const samples = new SampleDecoder(CAPTURES[name]).push(readFileSync(join(folder, name))).slice();
  const meanOf = (valueAt) =>
    (2 * samples.reduce((sum, value, at) => sum + valueAt(value, at), 0)) / samples.length;
  const dc = [0, 1].map((part) => meanOf((value, at) => (at % 2 === part ? value : 0)));
  air.scale(samples, meanOf((value, at) => (value - dc[at % 2]) ** 2) ** -0.5);
  return samples;
}

/** The capture's mean power is `db` above the white noise's. */
export const background = (capture, db) => ({
  recording: (samples, random, noisePower) =>
    air.addBackground(samples, capture, Math.sqrt(noisePower) * air.amplitudeOf(db), random),
});
