// What the reader of a ber report must know besides its figures.
import type { BerMeter } from '../measure/ber/meter.js';
import type { LinkSettings } from '../modem/options.js';
import type { BerFlags } from './ber-flags.js';
import type { BerOutcome } from './ber-report.js';
import { counted } from './numbers.js';

type Remark = string | false;

function onTraffic(
  { traffic, counter, samples }: BerMeter,
  { waveform, samplesPerChip, offsetCyclesPerChip }: LinkSettings,
): Remark[] {
  const { otherFrames, unidentifiedFrames, unreadableHeaders, unsupportedFrames } = traffic;
  const isUnheard = counter.runs === 0;
  const cause = (suspect: string): string =>
    isUnheard ? `: the signal is too weak, or ${suspect} differs from the sender's` : '';
  return [
    otherFrames > 0 && `Not counted: ${counted(otherFrames, 'frame')} of other traffic.`,
    unidentifiedFrames > 0 &&
      `${counted(unidentifiedFrames, 'frame')} failed the CRC and did not resemble the pattern${cause('--key-schedule')}.`,
    unsupportedFrames > 0 && `${counted(unsupportedFrames, 'frame')} had an unknown format or code.`,
    isUnheard &&
      unreadableHeaders > 0 &&
      `${counted(unreadableHeaders, 'preamble')} had no readable header${cause('--key or --waveform')}.`,
    isUnheard &&
      `No test frame found in ${counted(samples, 'sample')}, read as ${waveform} at ${samplesPerChip} samples a chip. ` +
        `The other end must run bentwave ber --to, with the same --waveform, --key${offsetCyclesPerChip ? ', --offset' : ''} and chip rate.`,
  ];
}

/** Where the listening and the sender's run did not begin or end together. */
function onEnds({ counter, samples }: BerMeter, { count }: BerFlags): Remark[] {
  const { run, framesBefore, missedAtEnd, shortfall } = counter;
  if (!run) return [];
  const toCome = run.planned === undefined ? 0 : run.remaining - missedAtEnd;
  return [
    shortfall > 0 &&
      `Counted as missed: ${counted(shortfall, 'frame')} that --count expects, outside the time of listening.`,
    framesBefore > 0 &&
      shortfall === 0 &&
      `Not counted: ${counted(framesBefore, 'frame')} sent before listening began.`,
    missedAtEnd > 0 &&
      !counter.isRunOver(samples) &&
      `Counted as missed: ${counted(missedAtEnd, 'frame')} due after the last one heard. A sender that stops looks the same` +
        (count === undefined ? '; use --count to end in time.' : '.'),
    count === undefined &&
      toCome > 0 &&
      !counter.isRunOver(samples) &&
      `Not counted: ${counted(toCome, 'frame')} still to come when listening ended.`,
  ];
}

export function remarksOn({ session, heard, link, isCutShort }: BerOutcome, flags: BerFlags): string[] {
  const runs = heard?.counter.runs ?? 0;
  const hasSenderEnded = flags.attenuate !== undefined && heard?.counter.isRunOver(heard.samples) === true;
  return [
    ...(heard ? onTraffic(heard, link) : []),
    ...(heard && flags.from !== undefined && !flags.attenuate ? onEnds(heard, flags) : []),
    flags.from !== undefined &&
      session.points.some(({ framesFailed }) => framesFailed > 0) &&
      session.points.every(({ framesOk }) => framesOk === 0) &&
      "No frame passed its CRC: the signal is too weak, or --key or --key-schedule differs from the sender's.",
    runs > 1 && `The sender started again: the figures pool ${runs} runs.`,
    isCutShort && hasSenderEnded && "The sender's run ended before the last step; send without --count.",
    isCutShort && 'Cut short: the report holds what was measured so far.',
  ].filter((remark) => remark !== false);
}
