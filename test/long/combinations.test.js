import { expect, test } from 'vitest';
import { CODE_NAMES } from '../../src/codes/registry.js';
import { loopback, Receiver } from '../../src/core.js';
import { encodeSamples, SampleDecoder } from '../../src/dsp/sample-format.js';
import { formatNamed, isReal, SAMPLE_FORMATS, withParts } from '../../src/dsp/sample-layout.js';
import { WAVEFORM_NAMES } from '../../src/modem/waveforms.js';
import { bytesOf, silence, transmit } from '../support/signals.js';

const OUTERS = ['none', 'rs', 'rs:3'];
/** Each type of value, complex and real, in either byte order. */
const FORMATS = [
  ...new Set(
    SAMPLE_FORMATS.flatMap((format) => [format, withParts(format, 'real')])
      .flatMap((format) => [format, formatNamed(`${format}_be`)])
      .filter(Boolean),
  ),
];
const DATA = bytesOf(12);
const linkFor = (waveform, real) => ({ waveform, real, samplesPerChip: real ? 3 : 2 });

// One burst and one receiver serve many formats, which keeps thousands of combinations quick.
test.each(WAVEFORM_NAMES.flatMap((waveform) => [false, true].map((real) => [waveform, real])))(
  '%s (real: %s) passes in every code, outer code and format',
  (waveform, real) => {
    const link = linkFor(waveform, real);
    const receiver = new Receiver(link);
    for (const code of CODE_NAMES) {
      for (const outer of OUTERS) {
        const sent = transmit(DATA, { ...link, code, outer });
        for (const format of FORMATS.filter((each) => isReal(each) === real)) {
          const stored = new SampleDecoder(format).push(encodeSamples(sent, format));
          const frames = [stored, silence(1500)].flatMap((block) => receiver.push(block));
          expect(frames, `${code}, ${outer}, ${format}`).toMatchObject([{ ok: true, code, payload: DATA }]);
        }
      }
    }
    expect(receiver.counts).toMatchObject({ unreadableHeaders: 0, unsupportedFrames: 0 });
  },
);

test('loopback() passes in every code, waveform and outer code, and meets every format on the way', () => {
  const triples = CODE_NAMES.flatMap((code) =>
    WAVEFORM_NAMES.flatMap((waveform) => OUTERS.map((outer) => ({ code, waveform, outer }))),
  );
  expect(triples.length).toBeGreaterThan(FORMATS.length);
  for (const [index, triple] of triples.entries()) {
    const options = { ...triple, format: FORMATS[index % FORMATS.length], frameBytes: 8 };
    expect(loopback(DATA, options), JSON.stringify(options)).toMatchObject({ framesOk: 2, received: DATA });
  }
});
