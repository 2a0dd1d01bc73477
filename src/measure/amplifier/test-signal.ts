// The frames that an amplifier is measured on. Only their bodies count: preamble and header have a constant
// amplitude in every code, and would flatter the uncoded signal.
import { type CodeName, codeNamed } from '../../codes/registry.js';
import { bitsPerWord, WORD_CHIPS } from '../../codes/word-code.js';
import type { Random } from '../../dsp/random.js';
import { type Burst, BurstQueue, samplesOf } from '../../modem/bursts.js';
import { type FrameForm, formOf } from '../../modem/form.js';
import { TRANSMIT_FIELDS } from '../../modem/options.js';
import { WAVEFORMS, type WaveformName } from '../../modem/waveforms.js';
import { parseOptions } from '../../options.js';
import { AMPLIFIED_SAMPLES_PER_CHIP } from './drive.js';

export interface SignalName {
  code: CodeName;
  waveform: WaveformName;
}

/** The words measured in each frame: the first of its body. More follow, so its end is left out. */
export const MEASURED_WORDS = 128;

export interface TestFrame {
  /** The whole burst. */
  samples: Float32Array;
  /** The measured words. */
  words: readonly bigint[];
}

function burstOf(signal: SignalName, payload: Uint8Array): Burst {
  const options = {
    ...signal,
    outer: 'none',
    samplesPerChip: AMPLIFIED_SAMPLES_PER_CHIP,
    frameBytes: payload.length,
  };
  const queue = new BurstQueue(parseOptions(TRANSMIT_FIELDS, options));
  queue.write(payload);
  queue.end();
  return queue.next() as Burst;
}

function testBytes(code: CodeName): number {
  return Math.ceil(((MEASURED_WORDS + 1) * bitsPerWord(codeNamed(code))) / 8);
}

export function testForm(code: CodeName): FrameForm {
  return formOf({ code, length: testBytes(code) });
}

export function testFrame(signal: SignalName, random: Random): TestFrame {
  const burst = burstOf(signal, random.bytes(testBytes(signal.code)));
  return { samples: samplesOf(burst), words: burst.frame.bodyWords.slice(0, MEASURED_WORDS) };
}

/** The samples of a burst that its measured words span. */
export function bodyOf(burst: Float32Array, { code, waveform }: SignalName): Float32Array {
  const { bodyStart } = testForm(code);
  const startOf = (word: number): number =>
    2 * AMPLIFIED_SAMPLES_PER_CHIP * (WAVEFORMS[waveform].guardChips + word * WORD_CHIPS);
  return burst.subarray(startOf(bodyStart), startOf(bodyStart + MEASURED_WORDS));
}

/** Payload bits over all the chips of a burst, with no gap and no outer code. */
export function payloadBitsPerChip(signal: SignalName, frameBytes: number): number {
  return (8 * frameBytes * AMPLIFIED_SAMPLES_PER_CHIP) / burstOf(signal, new Uint8Array(frameBytes)).samples;
}
