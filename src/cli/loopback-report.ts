import { toDb } from '../dsp/decibels.js';
import type { LoopbackOptions, LoopbackReport } from '../measure/loopback.js';
import { describeAmplifier } from './amplifier-flags.js';
import { counted, grouped } from './numbers.js';
import { formatTable } from './terminal.js';

function describePlace({ offsetCyclesPerChip: offset, real, samplesPerChip = 0 }: LoopbackOptions): string {
  if (!offset) return '';
  const cycles = `${Number(offset.toPrecision(6))} cycles a chip`;
  if (!real) return `, signal ${cycles} off centre`;
  return `, real on a carrier at ${offset === samplesPerChip / 4 ? 'a quarter of the sample rate' : cycles}`;
}

export function describeChannel(options: LoopbackOptions): string {
  const { ebn0Db, cfo = 0, clockPpm = 0, echoes = [] } = options;
  const noise = ebn0Db === undefined ? 'no noise' : `Eb/N0 ${ebn0Db} dB`;
  const paths = echoes.length > 0 ? `, ${echoes.length + 1} paths` : '';
  return `${noise}, carrier offset ${cfo} cycles a chip, clock error ${clockPpm} ppm${paths}${describePlace(options)}`;
}

export function isIdentical({ framesSent, framesOk, bitErrors }: LoopbackReport): boolean {
  return framesOk === framesSent && bitErrors === 0;
}

export function formatReport(
  source: string,
  path: string,
  options: LoopbackOptions,
  report: LoopbackReport,
): string {
  const { framesSent, framesOk, bitErrors } = report;
  const verdict = isIdentical(report) ? 'identical, byte for byte' : `${counted(bitErrors, 'bit')} lost`;
  const peaks = (name: string, kappa: number, paprDb: number): string[] => [
    name,
    `${Number(kappa.toFixed(2))} (${toDb(kappa).toFixed(2)} dB)`,
    `${paprDb.toFixed(2)} dB`,
  ];
  const table = formatTable([
    ['', 'κ at the chips', `PAPR of the ${options.waveform} waveform`],
    ...(options.code === 'uncoded' ? [] : [peaks(String(options.code), report.kappa, report.paprDb)]),
    peaks('uncoded multi-code CDMA', report.uncodedKappa, report.uncodedPaprDb),
  ]);
  const amplifier = `${describeAmplifier(options)} at an input back-off of ${options.backOffDb ?? 0} dB`;
  return [
    `Sent       ${source}: ${counted(report.bytesSent, 'byte')} in ${counted(framesSent, 'frame')}`,
    ...(options.amplifier ? [`Amplifier  ${amplifier}; κ and PAPR are those at its input`] : []),
    `Channel    ${path}`,
    `Received   ${grouped(framesOk)} of ${counted(framesSent, 'frame')}: ${verdict}`,
    `Corrected  ${counted(report.chipErrors, 'chip')}`,
    '',
    table,
  ].join('\n');
}
