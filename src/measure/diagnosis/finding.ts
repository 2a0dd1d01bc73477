import type { SampleFormat } from '../../dsp/sample-layout.js';
import { carrierOf } from '../../modem/carrier.js';
import type { LinkSettings } from '../../modem/options.js';
import type { FileKind } from './file-kind.js';

/** These names are part of `rx --json`. docs/troubleshooting.md says what each means. */
export type Cause =
  | 'empty'
  | 'not-samples'
  | 'silence'
  | 'not-finite'
  | 'too-short'
  | 'clipping'
  | 'format'
  | 'rate'
  | 'offset'
  | 'waveform'
  | 'key'
  | 'key-schedule'
  | 'weak'
  | 'damaged'
  | 'unsupported'
  | 'unreadable'
  | 'other-signal'
  | 'noise'
  | 'unknown';

/** One way to read the input. */
export interface Setup {
  format: SampleFormat;
  link: LinkSettings;
}

/** How far the input could be read under a finding's setup, from least to most. */
export const EVIDENCE = ['none', 'preamble', 'header', 'frame'] as const;

export interface Finding {
  cause: Cause;
  evidence: (typeof EVIDENCE)[number];
  setup: Setup;
  /** Of the preamble, as a ratio, if one was found. */
  chipSnr?: number;
  file?: { kind: FileKind; name: string };
}

/** In cycles a sample, which a change of the samples a chip leaves as it is. */
export function centreOf(link: LinkSettings): number {
  return carrierOf(link) / link.samplesPerChip;
}

/** The first setting in which `found` differs, in the order in which the receiver applies them. */
export function firstChange(given: Setup, found: Setup): Cause | undefined {
  const [a, b] = [given.link, found.link];
  if (found.format !== given.format || !a.real !== !b.real) return 'format';
  if (a.samplesPerChip !== b.samplesPerChip) return 'rate';
  if (Math.abs(centreOf(a) - centreOf(b)) > 1e-9) return 'offset';
  if (a.waveform !== b.waveform) return 'waveform';
  if (a.key !== b.key) return 'key';
  return a.keySchedule === b.keySchedule ? undefined : 'key-schedule';
}
