// The result of `papr` in words.

import type { SampleFormat } from '../dsp/sample-layout.js';
import type { PaprReport } from '../measure/papr/analyser.js';
import { DEFAULT_SPACING, type SpectrumReport } from '../measure/papr/channel-power.js';
import { scaled } from '../radio/scaled.js';
import { counted, fixed, grouped } from './numbers.js';

export interface Measurement extends PaprReport {
  label: string;
  format: SampleFormat;
  /** Whether the samples have no Q. */
  real?: boolean;
  rateHz: number | undefined;
  gate: 'auto' | 'off' | number;
  oversample: number;
}

type Row = readonly [name: string, text: string];

export function percent(share: number): string {
  const isNearlyAll = share > 0.999 && share < 1;
  return isNearlyAll ? 'over 99.9%' : `${Number((100 * share).toPrecision(3))}%`;
}

/** In hertz if there is a rate, and else in cycles a sample. */
export function frequencyText(cycles: number, rateHz: number | undefined): string {
  const rounded = Number(cycles.toFixed(6));
  if (!rateHz) return `${Number(rounded.toPrecision(4))} cycles a sample`;
  return scaled(Number((rounded * rateHz).toPrecision(4))).replace(/[kMG]?$/, ' $&Hz');
}

export function describeSource({ label, samples, format, rateHz }: Measurement): string {
  const rate = rateHz
    ? ` at ${scaled(rateHz)} a second, ${Number((samples / rateHz).toPrecision(3))} s`
    : ', rate unknown';
  return `${label}: ${counted(samples, `${format} sample`)}${rate}`;
}

export function describeGate({ gate, silentSamples, quietSamples, thresholdDbfs }: Measurement): string {
  if (gate === 'off') return 'off: silence is averaged in';
  const parts = [
    silentSamples > 0 && `${counted(silentSamples, 'sample')} of clean silence`,
    thresholdDbfs !== undefined && `${counted(quietSamples, 'sample')} under ${thresholdDbfs} dBFS`,
  ].filter(Boolean);
  if (parts.length === 0)
    return 'no silence and no clear noise floor, so all is measured, with any noise in it';
  return `left out ${parts.join(' and ')}${thresholdDbfs === undefined ? '; no noise floor was found' : ''}`;
}

function describeValues({ oversample }: Measurement): string {
  return oversample > 1
    ? `of the waveform, interpolated to ${oversample} values a sample`
    : "of the waveform's samples; --oversample shows the peaks between them";
}

export function describeSegments({ powers, segments, transformed }: SpectrumReport): string {
  const taken = `${transformed < segments ? `${grouped(transformed)} of ` : ''}${counted(segments, 'segment')}`;
  return `${taken} of ${grouped(powers.length)} samples inside the bursts; their edges are not counted`;
}

export function describeNothing(measurement: Measurement): string {
  const { samples, invalidSamples, quietSamples, thresholdDbfs, label } = measurement;
  if (samples === 0) return `Nothing to measure: no samples came from ${label}.`;
  let cause = 'all is silence';
  if (invalidSamples === samples) cause = 'no sample is a valid number';
  if (quietSamples > 0) cause = `nothing rises above --gate ${thresholdDbfs}`;
  return `Nothing to measure in ${describeSource(measurement)}; ${cause}.`;
}

function floorRows({ floor }: Measurement): Row[] {
  const { noiseDbfs, snrDb, dcDbfs } = floor ?? {};
  const rows: Row[] = [];
  if (noiseDbfs !== undefined) rows.push(['Noise floor', `${fixed(noiseDbfs, 1)} dBFS`]);
  if (snrDb !== undefined) rows.push(['SNR', `${fixed(snrDb, 1)} dB in the whole sampled band`]);
  if (dcDbfs !== undefined) rows.push(['DC offset', `${fixed(dcDbfs, 1)} dBFS in the silence`]);
  return rows;
}

function spectrumRows({ spectrum, rateHz }: Measurement): Row[] {
  if (!spectrum) return [['Spectrum', 'no burst is long enough for one']];
  const { occupied, channel, derived, lowerDb, upperDb } = spectrum;
  const short = (cycles: number): string => frequencyText(cycles, rateHz);
  const both = (cycles: number): string =>
    rateHz ? `${short(cycles)} (${frequencyText(cycles, undefined)})` : short(cycles);
  const neighbour = (db: number | undefined): string =>
    db === undefined ? 'outside the sampled band' : `${fixed(db, 1)} dB relative to the channel`;
  return [
    ['99% bandwidth', both(occupied.width)],
    ['Its centre', both(occupied.centre)],
    [
      'Channel',
      derived
        ? `the 99% band, on ${short(channel.centre)}`
        : `${short(channel.width)}, on ${short(channel.centre)}`,
    ],
    ['Spacing', `${short(channel.spacing)}${derived ? `, which is ${DEFAULT_SPACING} channels` : ''}`],
    ['Lower neighbour', neighbour(lowerDb)],
    ['Upper neighbour', neighbour(upperDb)],
    ['Spectrum', describeSegments(spectrum)],
  ];
}

export function paprTable(measurement: Measurement): string {
  const { peaks, burstSamples, samples } = measurement;
  if (!peaks) return '';
  const levels = peaks.exceeded.map(({ probability, db }): Row => {
    const text = db === null ? 'too few samples' : `${fixed(db)} dB over the mean`;
    return [`Exceeded ${percent(probability)}`, text];
  });
  const sections: Row[][] = [
    [
      ['Source', describeSource(measurement)],
      ['Gate', describeGate(measurement)],
      ['Measured', `${counted(burstSamples, 'sample')}, ${percent(burstSamples / samples)} of the time`],
      ...floorRows(measurement),
    ],
    [
      ['PAPR', `${fixed(peaks.paprDb)} dB ${describeValues(measurement)}`],
      ['Mean power', `${fixed(peaks.meanDbfs)} dBFS`],
      ['Peak power', `${fixed(peaks.peakDbfs)} dBFS`],
      ...levels,
    ],
    spectrumRows(measurement),
  ];
  return sections
    .map((rows) => rows.map(([name, text]) => `${name.padEnd(17)}${text}\n`).join(''))
    .join('\n');
}
