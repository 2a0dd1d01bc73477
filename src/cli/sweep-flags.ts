import { Option } from 'commander';
import { AMPLIFIER_FIELDS } from '../channel/amplifier.js';
import { CODE_NAMES, type CodeName, codeNameSchema, DEFAULT_CODE } from '../codes/registry.js';
import { InputError, quote } from '../errors.js';
import { LOOPBACK_FIELDS } from '../measure/loopback.js';
import {
  type Experiment,
  LEVELS,
  type Level,
  MOST_SHARDS,
  MOST_TARGET_ERRORS,
  MOST_TRIALS,
  outerOf,
  type Point,
  pointsOf,
  type Shard,
  type SweepSettings,
  WHOLE,
} from '../measure/sweep/plan.js';
import { TRANSMIT_FIELDS } from '../modem/options.js';
import type { OuterChoice } from '../modem/outer.js';
import { WAVEFORM_NAMES, type WaveformName } from '../modem/waveforms.js';
import { oneOf, parseDecimal, parseScaled, parseValue, seedSchema, wholeNumberFrom } from '../options.js';
import { type AmplifierFlags, amplifierFlags, driveOf, signalDefaultsOf } from './amplifier-flags.js';
import { flag, forceFlag, jsonFlag, outerFlag, pathFlag } from './flags.js';
import { linkOf } from './link-settings.js';
import { parseRanges, rangeFlag } from './ranges.js';
import { type ReportFlags, reportFlags } from './report-files.js';

export interface SweepFlags extends ReportFlags, AmplifierFlags {
  code?: CodeName[];
  ebn0?: number[];
  level?: Level;
  errors?: number;
  maxTrials?: number;
  seed?: number;
  workers?: number;
  state?: string;
  shard?: Shard;
  outer?: OuterChoice;
  waveform?: WaveformName;
  frameBytes?: number;
  sps?: number;
}

const DEFAULTS = {
  word: { ebn0: '0:5:1', maxTrials: 2e6 },
  frame: { ebn0: '1.5:4.5:0.5', maxTrials: 1000 },
};
/** The low rate of a quasi-cyclic code moves its curve up by 5 to 12 dB. */
const QUASI_CYCLIC_EBN0 = '5:17:1';
const FRAME_FLAGS = ['outer', 'waveform', 'frameBytes', 'sps', 'amplifier', 'backOff', 'smoothness'] as const;

/** The flag that commander stores under this key. */
export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function addCodes(text: string, earlier: CodeName[] = []): CodeName[] {
  return [...earlier, ...text.split(',').map((name) => parseValue('--code', codeNameSchema, name.trim()))];
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InputError(
    `--shard must be I/N, with I from 1 to N and N up to ${MOST_SHARDS}, such as 1/8, not ${quote(text)}`,
  );
}

export function outputFlags(forceHelp: string): Option[] {
  return [...reportFlags(), jsonFlag(), forceFlag(forceHelp)];
}

export function sweepFlags(): Option[] {
  const { waveform, frameBytes, samplesPerChip } = TRANSMIT_FIELDS;
  const { word, frame } = DEFAULTS;
  const codeHelp = `one or more of ${CODE_NAMES.join(', ')}, with commas (default ${DEFAULT_CODE})`;
  const ebn0Help = `in dB; also values with commas (default ${word.ebn0} for words, ${frame.ebn0} for frames, ${QUASI_CYCLIC_EBN0} with qc)`;
  const frameOptions = [
    outerFlag(),
    flag('--waveform <name>', `${WAVEFORM_NAMES.join(', ')} (default gmsk)`, waveform),
    flag('--frame-bytes <n>', 'payload bytes a frame, 1 to 8191 (default 64)', frameBytes, parseDecimal),
    flag('--sps <n>', 'samples a chip, 2 to 200 (default 2)', samplesPerChip, parseDecimal),
    ...amplifierFlags(),
  ];
  return [
    new Option('--code <names>', codeHelp).argParser(addCodes),
    rangeFlag('--ebn0 <from:to:step>', ebn0Help, LOOPBACK_FIELDS.ebn0Db),
    flag(
      '--level <level>',
      'word: one word, perfectly synchronised; frame: the whole modem (default word)',
      oneOf(LEVELS),
    ),
    flag(
      '--errors <n>',
      'stop a point at this many errors; 0 runs it to the limit (default 100)',
      wholeNumberFrom(0, MOST_TARGET_ERRORS),
      parseScaled,
    ),
    flag(
      '--max-trials <n>',
      'the limit of a point; takes k, M and G (default 2M words or 1k frames)',
      wholeNumberFrom(1, MOST_TRIALS),
      parseScaled,
    ),
    flag('--seed <n>', 'chooses data, noise and paths (default 1)', seedSchema, parseDecimal),
    flag('--workers <n>', 'threads (default: one a core)', wholeNumberFrom(1, 1024), parseDecimal),
    pathFlag('--state <file>', 'keep the work in this file (default: in this folder, until it is done)'),
    new Option('--shard <i/n>', 'do part I of N, counting from 1, for `sweep merge`').argParser(parseShard),
    ...outputFlags('replace output files that exist, and a --state that is no sweep'),
    ...frameOptions.map((option) => option.helpGroup('At frame level:')),
  ];
}

function experimentOf(flags: SweepFlags): Experiment {
  const { level = 'word', seed = 1, outer = null, frameBytes = 64 } = flags;
  if (level === 'word') {
    const misplaced = FRAME_FLAGS.find((key) => flags[key] !== undefined);
    if (misplaced) throw new InputError(`${flagName(misplaced)} needs --level frame`);
    return { level, seed };
  }
  const { waveform, samplesPerChip } = linkOf(flags, signalDefaultsOf(flags));
  const { amplifier, backOffDb = 0, smoothness } = driveOf(flags);
  // Defaults are written out, so that a result says all that it was made with.
  const knee = amplifier === 'rapp' && { smoothness: AMPLIFIER_FIELDS.smoothness.parse(smoothness) };
  const drive = amplifier && { amplifier, backOffDb, ...knee };
  return { level, seed, outer, waveform, frameBytes, samplesPerChip, ...drive };
}

export function planOf(flags: SweepFlags): { settings: SweepSettings; points: Point[] } {
  const experiment = experimentOf(flags);
  const defaults = DEFAULTS[experiment.level];
  const { errors: targetErrors = 100, maxTrials = defaults.maxTrials, shard = WHOLE } = flags;
  const codes = flags.code ?? [DEFAULT_CODE];
  // A frame that is too large is refused here, not by a worker.
  for (const code of codes) outerOf(experiment, code);
  return {
    settings: { ...experiment, targetErrors, maxTrials, shard },
    points: pointsOf(
      codes,
      flags.ebn0 ??
        parseRanges(
          '--ebn0',
          LOOPBACK_FIELDS.ebn0Db,
          flags.outer?.startsWith('qc:') ? QUASI_CYCLIC_EBN0 : defaults.ebn0,
        ),
    ),
  };
}
