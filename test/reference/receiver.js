// A receiver for clean bursts of unknown phase and level that begin on whole samples.

import { range } from './bits.js';
import { conjugate, multiply, ZERO } from './complex.js';
import { CHIPS_BEFORE_BODY, frameChipCount, isSupported, PREAMBLE, readBody, readHeader } from './frame.js';
import { CODES } from './header.js';
import { burstLength, modulate, sampleTime, WAVEFORMS } from './waveform.js';

// The preamble matches itself one period early with a similarity of about 0.7.
const SIMILARITY_THRESHOLD = 0.9;

function compare(template, signal, start) {
  let [real, imaginary, templateEnergy, signalEnergy] = [0, 0, 0, 0];
  for (let n = 0; n < template.length; n++) {
    const [i, q] = signal[start + n] ?? ZERO;
    const [templateI, templateQ] = template[n];
    real += i * templateI + q * templateQ;
    imaginary += q * templateI - i * templateQ;
    templateEnergy += templateI ** 2 + templateQ ** 2;
    signalEnergy += i ** 2 + q ** 2;
  }
  const similarity = Math.hypot(real, imaginary) / Math.sqrt(templateEnergy * signalEnergy);
  return { start, correlation: [real, imaginary], similarity };
}

/** The first peak of the correlation with the preamble, whose angle is the carrier's phase. */
function findBurst(template, signal, from) {
  for (let start = from; start + template.length <= signal.length; start++) {
    const here = compare(template, signal, start);
    const isPeak =
      here.similarity > SIMILARITY_THRESHOLD &&
      here.similarity >= compare(template, signal, start + 1).similarity;
    if (isPeak) return here;
  }
  return undefined;
}

/** Filters with the pulse, takes one sample a chip, multiplies by j⁻ᵏ and keeps the real part. */
function demodulate(link, signal, { start, correlation }, chipCount) {
  const { pulse, reach, rotation, guardChips } = WAVEFORMS[link.waveform];
  const sampleAt = (t) => (t + 0.5 + guardChips) * link.samplesPerChip - 0.5;
  return range(chipCount).map((k) => {
    let [i, q, pulseEnergy] = [0, 0, 0];
    for (let n = Math.floor(sampleAt(k - reach)); n <= sampleAt(k + reach); n++) {
      const tap = pulse(sampleTime(link, n) - k);
      const sample = signal[start + n] ?? ZERO;
      i += tap * sample[0];
      q += tap * sample[1];
      pulseEnergy += tap ** 2;
    }
    const [real] = multiply([i, q], conjugate(multiply(correlation, rotation(k))));
    // Unless the samples a chip are whole, chips differ in how many samples they get.
    return real / pulseEnergy;
  });
}

/** Throws on a damaged word, and on a header that version 1 does not define. */
export function receive(link, signal) {
  const template = modulate(link, PREAMBLE);
  const frames = [];
  let burst = findBurst(template, signal, 0);
  while (burst) {
    const header = readHeader(link, demodulate(link, signal, burst, CHIPS_BEFORE_BODY));
    if (!isSupported(header)) throw new Error(`Unsupported frame: ${JSON.stringify(header)}`);
    const chipCount = frameChipCount(header);
    const body = readBody(link, header, demodulate(link, signal, burst, chipCount));
    const { sequence, transfer } = header;
    frames.push({
      ...body,
      code: CODES[header.code],
      sequence,
      transfer,
      last: header.last === 1,
      start: burst.start,
    });
    burst = findBurst(template, signal, burst.start + burstLength(link, chipCount));
  }
  return frames;
}
