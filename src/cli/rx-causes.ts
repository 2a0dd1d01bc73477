// A diagnosis's finding, in words.
import { toDb } from '../dsp/decibels.js';
import type { FileKind } from '../measure/diagnosis/file-kind.js';
import type { Cause, Finding, Setup } from '../measure/diagnosis/finding.js';
import { describeRemedy, type Remedy } from './rx-remedy.js';

const FILE_ADVICE: Record<FileKind, string> = {
  text: 'rx takes what tx or a radio wrote',
  document: 'rx takes what tx or a radio wrote',
  compressed: 'unpack it first',
};

const CAUSES: Record<Cause, string> = {
  empty: 'the input is empty',
  'not-samples': 'the input is not samples',
  silence: 'the input is silent. Check the antenna, the gain and what made the recording',
  'not-finite': 'many values are not numbers. Check --format, and what made the recording',
  'too-short': 'the input is too short: it ends before a frame does',
  clipping: 'the input is clipping. Lower the gain',
  format: 'the wrong sample format',
  rate: 'the wrong rate',
  offset: 'the signal is off centre',
  waveform: 'the wrong waveform',
  key: 'the wrong key',
  'key-schedule': 'the wrong key schedule',
  weak: 'the signal is too weak',
  damaged:
    'a frame begins well but is damaged further on, as by dropped samples, a fade, phase noise or interference',
  unsupported: 'the frames have a format or a code from a newer Bentwave',
  unreadable:
    "frames were heard but not read: they are too weak or jammed, or --key or --key-schedule differs from the sender's",
  'other-signal':
    'there is a signal, but no Bentwave preamble was found in it at any rate, centre or waveform. ' +
    "It may be someone else's; check the frequency, and that the sender was on",
  noise:
    'there is only noise, or a signal too weak to show. Check the frequency and the gain, ' +
    'and that the sender was on',
  unknown: 'not found, since the search was cut short. Check --format, --sps, --offset, --waveform and --key',
};

/** What is left to say when no setting made a frame decode. */
const ADVICE: Partial<Record<Cause, string>> = {
  key: "No header behind it can be read: give the sender's --key. If that is right, the header was damaged.",
  'key-schedule':
    "Headers read, but the data behind them does not: give the sender's --key-schedule and --key. " +
    'If those are right, look for phase noise or fast fading.',
  weak: 'Raise the gain or the power, move away from interference, or send with a stronger --code.',
};

const READ = { preamble: 'There is a preamble', header: 'Headers read', frame: 'Frames decode' };

export function describeFinding(finding: Finding, given: Setup, remedy: Remedy): string {
  const { cause, evidence, setup, chipSnr, file } = finding;
  if (file) {
    const kind = file.kind === 'text' ? 'text' : `a ${file.name} file`;
    return `Likely cause: the input is ${kind}, not samples; ${FILE_ADVICE[file.kind]}.`;
  }
  const what =
    cause === 'format' && setup.format !== given.format
      ? `${setup.format} read as ${given.format}`
      : CAUSES[cause];
  const how = describeRemedy(remedy);
  if (evidence === 'frame') return `Cause: ${what}. ${READ.frame} ${how}.`;
  const isOpen = cause !== 'key' || !remedy.flags.includes('--key');
  const sentences = [
    `Likely cause: ${what}.`,
    evidence === 'none' &&
      how &&
      `The values look like samples ${how}, though no frame was found in those either.`,
    evidence !== 'none' && how && `${READ[evidence]} ${how}.`,
    chipSnr && `The preamble has an SNR of ${toDb(chipSnr).toFixed(1)} dB a chip.`,
    isOpen && ADVICE[cause],
  ];
  return sentences.filter(Boolean).join(' ');
}
