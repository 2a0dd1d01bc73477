// A receiver for clean bursts of unknown phase and level that begin on whole samples.

import { range } from './bits.js';
import { conjugate, multiply, ZERO } from './complex.js';
import { chipsBeforeBody, frameChipCount, isSupported, LONG, readBody, readHeader, SHORT } from './frame.js';
import { CODES } from './header.js';
import { burstLength, modulate, sampleTime, WAVEFORMS } from './waveform.js';

// One period early, the short preamble matches itself with a similarity of up to 0.98.
const SIMILARITY_THRESHOLD = 0.985;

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
  // The long preamble begins with the short one.
  const [template, longTemplate] = [SHORT, LONG].map(({ preamble }) => modulate(link, preamble));
  const frames = [];
  let burst = findBurst(template, signal, 0);
  while (burst) {
    const form = compare(longTemplate, signal, burst.start).similarity > SIMILARITY_THRESHOLD ? LONG : SHORT;
    const header = readHeader(link, form, demodulate(link, signal, burst, chipsBeforeBody(form)));
    if (!isSupported(header)) throw new Error(`Unsupported frame: ${JSON.stringify(header)}`);
    const chipCount = frameChipCount(form, header);
    const body = readBody(link, form, header, demodulate(link, signal, burst, chipCount));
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
