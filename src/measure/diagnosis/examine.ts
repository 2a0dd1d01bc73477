// Why the frame behind a preamble was not delivered.
import { DEFAULT_KEY } from '../../codes/bent/square.js';
import { type CodeName, codeNamed } from '../../codes/registry.js';
import { bitsPerWord, WORD_CHIPS } from '../../codes/word-code.js';
import type { SampleFormat } from '../../dsp/sample-layout.js';
import { LONG_FORM } from '../../modem/form.js';
import { wordsInFrame } from '../../modem/frame.js';
import type { LinkSettings } from '../../modem/options.js';
import type { ReceivedFrame } from '../../modem/receiver/received-frame.js';
import { WAVEFORMS } from '../../modem/waveforms.js';
import { BodyWatch } from './body-watch.js';
import { type Cause, type Finding, firstChange, type Setup } from './finding.js';
import { linkIn, linksFor } from './guesses.js';
import { keyBehind } from './key-search.js';
import type { Preamble } from './preamble-finder.js';
import { type Steps, tryLink } from './trial.js';

/** Room for the receiver to settle, before the preamble. */
const LEAD_CHIPS = 2048;

/** An excerpt in one format. */
export interface Reading {
  format: SampleFormat;
  samples: Float32Array;
  /** Whether the input ends with it. */
  isEnd: boolean;
}

/** Noise does not explain a failure with both 4.8 dB a bit in a word, and 11 dB between the nearest words. */
function isAmple(name: CodeName, chipSnr: number): boolean {
  const code = codeNamed(name);
  return WORD_CHIPS * chipSnr > 3 * bitsPerWord(code) && code.distance * chipSnr > 13;
}

/** With the given keys first. */
function* keyedLinks(link: LinkSettings, keyOf: () => number): Generator<LinkSettings> {
  yield link;
  const key = keyOf();
  if (key !== link.key) yield { ...link, key };
  if (link.keySchedule !== undefined) yield { ...link, key, keySchedule: undefined };
}

/** Undefined if no receiver could be set to take the signal. */
export function* examine(reading: Reading, preamble: Preamble, given: Setup): Steps<Finding | undefined> {
  const { format, isEnd } = reading;
  const { form, chipSnr } = preamble.fit;
  const links = linksFor(preamble, linkIn(format, given));
  if (links.length === 0) return undefined;
  const first = Math.max(0, Math.floor(preamble.start - LEAD_CHIPS * preamble.samplesPerChip));
  const samples = reading.samples.subarray(2 * first);
  const holds = (start: number, words: number): boolean =>
    start + (words - 0.5) * WORD_CHIPS * preamble.samplesPerChip < samples.length / 2;
  const finding = (link: LinkSettings, evidence: Finding['evidence'], cause?: Cause): Finding => {
    // Where gmsk and rrc both fail, their difference is not why.
    const isAlike = WAVEFORMS[link.waveform].quarterTurn === WAVEFORMS[given.link.waveform].quarterTurn;
    const waveform = isAlike && evidence !== 'frame' ? given.link.waveform : link.waveform;
    const setup = { format, link: { ...link, waveform } };
    return { cause: cause ?? firstChange(given, setup) ?? 'unknown', evidence, setup, chipSnr };
  };

  let search: { key: number | undefined } | undefined;
  const keyOf = (): number => {
    search ??= { key: keyBehind(preamble) };
    return search.key ?? DEFAULT_KEY;
  };
  let failed: { link: LinkSettings; frame: ReceivedFrame; watch: BodyWatch } | undefined;
  for (const tuned of links) {
    for (const link of keyedLinks(tuned, keyOf)) {
      const watch = new BodyWatch();
      const { decodes, first: frame } = yield* tryLink(samples, link, watch);
      if (decodes) return finding(link, 'frame');
      // A key a sign or two off may read a header too, so the one that was searched for counts first.
      const isBetter = !failed || (link.key !== failed.link.key && link.key === search?.key);
      if (frame && isBetter) failed = { link, frame, watch };
    }
    // Another rate will not read more of a frame that is cut off.
    if (failed && !holds(failed.frame.sample, wordsInFrame(failed.frame))) break;
  }

  if (!failed) {
    const isCut = !holds(preamble.start - first, form.bodyStart);
    if (isCut) return finding(links[0], 'preamble', isEnd ? 'too-short' : 'unreadable');
    if (!isAmple(form.headerCode, chipSnr)) return finding(links[0], 'preamble', 'weak');
    // Behind a long preamble, the search would have found another key.
    return finding(links[0], 'preamble', form === LONG_FORM ? 'damaged' : 'key');
  }
  const { link, frame, watch } = failed;
  const isWhole = holds(frame.sample, wordsInFrame(frame));
  if (!isWhole && isEnd) return finding(link, 'header', 'too-short');
  if (!isAmple(frame.code, chipSnr)) return finding(link, 'header', 'weak');
  // The words of `uncoded` have no key, but its check does.
  const isKeyed = codeNamed(frame.code).constantAmplitude;
  if (isKeyed ? !watch.beginsWell(frame, link, chipSnr) : isWhole)
    return finding(link, 'header', 'key-schedule');
  // A frame longer than the excerpt fails for that alone.
  const change = isWhole ? undefined : finding(link, 'header');
  return change && change.cause !== 'unknown' ? change : finding(link, 'header', 'damaged');
}
