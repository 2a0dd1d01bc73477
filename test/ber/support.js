import { BerMeter } from '../../src/measure/ber/meter.js';
import { patternBursts } from '../../src/measure/ber/pattern.js';
import { TRANSMIT_FIELDS } from '../../src/modem/options.js';
import { SampleReader } from '../../src/modem/sample-reader.js';
import { parseOptions } from '../../src/options.js';
import { join, range, silence } from '../support/signals.js';

/** Without an outer code, a frame has 30 words and two wrong ones fail it. */
export const settingsOf = (options) =>
  parseOptions(TRANSMIT_FIELDS, { frameBytes: 16, outer: 'none', ...options });

/** Gives a function that makes the samples of the run's next frame, with its gap. */
export function frameMaker(count, options) {
  const bursts = patternBursts(settingsOf(options), count);
  return () => {
    const burst = bursts.next();
    return new SampleReader(() => burst).read(silence(burst.samples + burst.gapSamples));
  };
}

/** The first `sent` frames of a run, each with its gap. */
export const framesOf = (count, options, sent = count) => range(sent).map(frameMaker(count, options));

export const blanked = (frames, ...places) =>
  frames.map((frame, i) => (places.includes(i) ? silence(frame.length / 2) : frame));

export function measure(parts, link) {
  const meter = new BerMeter(settingsOf(link));
  meter.push(join(...parts));
  meter.flush();
  return { ...meter.counter.close(meter.samples), ...meter.traffic, runs: meter.counter.runs };
}

export const outcomes = ({ framesOk, framesFailed, framesMissed }) => [framesOk, framesFailed, framesMissed];

/** The Gaussian tail, by the midpoint rule on Craig's form. */
export function gaussianTail(x) {
  const steps = 200;
  const term = (i) => Math.exp(-(x ** 2) / (2 * Math.sin((Math.PI * (i + 0.5)) / (2 * steps)) ** 2));
  return range(steps).reduce((sum, i) => sum + term(i), 0) / (2 * steps);
}
