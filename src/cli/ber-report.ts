import { toDb } from '../dsp/decibels.js';
import type { BerMeter } from '../measure/ber/meter.js';
import { PATTERN_VERSION } from '../measure/ber/pattern.js';
import { frameChips } from '../measure/ber/run.js';
import { TRUSTED_SNR_DB } from '../measure/reception.js';
import type { FrameShape } from '../modem/body.js';
import type { LinkSettings } from '../modem/options.js';
import { RECEIVER_SAMPLES_PER_CHIP } from '../modem/waveforms.js';
import type { BerPoint } from '../radio/ber/listener.js';
import { type Cell, formatCsv } from '../report/csv.js';
import { plotErrors } from './ber-plot.js';
import type { BerSession } from './ber-session.js';
import { curveTable, MISSED_RULE, pointTable } from './ber-table.js';
import { counted } from './numbers.js';
import type { Report } from './report-files.js';

export interface BerOutcome {
  session: BerSession;
  link: LinkSettings;
  /** Undefined if nothing was heard, or runs of different kinds. */
  shape: FrameShape | undefined;
  path: string;
  isCutShort: boolean;
  /** Undefined for the model, where nothing but the pattern is on air. */
  heard?: BerMeter;
  device?: object;
}

const RATES = ['chip', 'word', 'bit', 'frame', 'detectedWord', 'detectedBit', 'detectedFrame'];
const COUNTS = ['attenuationDb', 'ebn0Db', 'framesOk', 'framesFailed', 'framesMissed', 'overflows'] as const;
const MEANS = ['estimatedEbn0Db', 'cfo'] as const;

export function isComplete({ session, isCutShort }: BerOutcome): boolean {
  return !isCutShort && !session.failure && session.points.every(({ frames }) => frames?.errors === 0);
}

function trustedEbn0Db(shape: FrameShape | undefined): number {
  if (!shape) return Number.POSITIVE_INFINITY;
  return TRUSTED_SNR_DB + toDb((RECEIVER_SAMPLES_PER_CHIP * frameChips(shape)) / (8 * shape.length));
}

function csvOf(points: readonly BerPoint[]): string {
  const columns = [
    ...COUNTS,
    ...MEANS.flatMap((name) => [name, `${name}Low`, `${name}High`]),
    ...RATES.flatMap((name) => ['Trials', 'Errors', 'Rate', 'Low', 'High'].map((part) => name + part)),
  ];
  const rows = points.map((point) => {
    const { chips, words, bits, frames, detected } = point;
    const rates = [chips, words, bits, frames, detected.words, detected.bits, detected.frames];
    const cells: Cell[] = [
      ...COUNTS.map((name) => point[name]),
      ...MEANS.flatMap((name) => [point[name]?.mean, point[name]?.low, point[name]?.high]),
      ...rates.flatMap((rate) => [rate?.trials, rate?.errors, rate?.rate, rate?.low, rate?.high]),
    ];
    return Object.fromEntries(columns.map((column, i) => [column, cells[i]]));
  });
  return formatCsv(columns, rows);
}

function jsonOf(outcome: BerOutcome): object {
  const { session, link, shape, heard, device } = outcome;
  return {
    version: 1,
    pattern: PATTERN_VERSION,
    code: shape?.code ?? null,
    outer: shape?.outer ?? null,
    frameBytes: shape?.length ?? null,
    waveform: link.waveform,
    points: session.points,
    complete: isComplete(outcome),
    ...(heard && { samples: heard.samples, runs: heard.counter.runs, ...heard.traffic }),
    attenuator: session.attenuator,
    device,
  };
}

export function berReport(outcome: BerOutcome): Report {
  const { session, link, shape, path, heard } = outcome;
  const { points, attenuator } = session;
  const kind = shape && `${shape.code}, outer code ${shape.outer}, ${counted(shape.length, 'byte')} a frame`;
  const signal = `${kind ?? (heard?.counter.isMixed ? 'frames of several kinds' : 'no test frame')}, ${link.waveform}`;
  const route = attenuator ? `${path}, through the attenuator ${attenuator.model}` : path;
  const trustedDb = trustedEbn0Db(shape);
  const body = (): string =>
    session.plannedPoints === 1 && !attenuator
      ? pointTable(points[0], trustedDb)
      : curveTable(points, trustedDb);
  return {
    table: () =>
      points.some(({ frames }) => frames) ? `Signal   ${signal}\nPath     ${route}\n${body()}` : '',
    json: () => jsonOf(outcome),
    csv: () => csvOf(points),
    svg: () =>
      plotErrors(
        points,
        signal,
        `Path: ${route}. Bars are 95% intervals; a triangle is the upper limit where no error was seen. ${MISSED_RULE}`,
      ),
  };
}
