// The receiver's own parts, told some of the truth. Only the loss budget uses this; the product cannot.
import { DEFAULT_KEY } from '../dist/src/codes/bent/square.js';
import { SampleWindow } from '../dist/src/dsp/sample-window.js';
import { Workspace } from '../dist/src/dsp/workspace.js';
import { Body, MOST_CHECKS } from '../dist/src/modem/body.js';
import { decodeHeader } from '../dist/src/modem/header.js';
import { readBody } from '../dist/src/modem/receiver/body-decoder.js';
import { Demodulator, WORD_SAMPLES } from '../dist/src/modem/receiver/demodulator.js';
import { FrameReader } from '../dist/src/modem/receiver/frame-reader.js';
import { readAs, tryHeaders } from '../dist/src/modem/receiver/header-decoder.js';
import { Tracker } from '../dist/src/modem/receiver/tracker.js';
import { burstStartTime, WAVEFORMS } from '../dist/src/modem/waveforms.js';

const CAPACITY = 1 << 20;
const KEYS = { key: DEFAULT_KEY };

/** Where word `word` of a burst lies after a channel with these options, if its output begins at sample `origin`. */
function truePlace({ delayChips, clockPpm, cfo, phaseRadians }, origin, word) {
  const sent = word * WORD_SAMPLES - 2 * burstStartTime(WAVEFORMS.gmsk, 2);
  const sample = (sent + 2 * delayChips) / (1 + 1e-6 * clockPpm);
  const radiansPerSample = Math.PI * cfo;
  return { start: origin + sample, radians: phaseRadians + radiansPerSample * sample, radiansPerSample };
}

function trueTrack(path, origin) {
  const places = [];
  return {
    get next() {
      return truePlace(path, origin, places.length);
    },
    advance() {
      places.push(this.next);
    },
    smoothed: () => places.map((place) => ({ ...place })),
  };
}

function finish(work) {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

export class Genie {
  constructor() {
    const workspace = new Workspace(8 * CAPACITY);
    this.input = new SampleWindow(workspace, CAPACITY, 0);
    this.demodulator = new Demodulator(workspace, this.input, WAVEFORMS.gmsk);
  }

  /** Whether a frame arrives. The start is always given; `track` adds every word's place, and `header` its header. */
  delivers({ samples, path, frame }, given) {
    const { input, demodulator } = this;
    const origin = input.end;
    input.releaseBefore(origin);
    input.append(samples);
    const track = () =>
      given.track ? trueTrack(path, origin) : new Tracker(truePlace(path, origin, 0), demodulator.sharpness);
    const open = () => new FrameReader(demodulator, track(), frame.form);
    const search = { open, key: KEYS.key, leastNats: Number.NEGATIVE_INFINITY };
    const sent = decodeHeader(frame.form, frame.headerWords);
    // A wrong header would fail the body's check.
    function* use(header) {
      if (header.words.join() !== frame.headerWords.join()) return undefined;
      return (yield* readBody(header, new Body(frame.shape), KEYS, { checks: MOST_CHECKS })).payload;
    }
    return finish(given.header ? use(finish(readAs(search, sent))) : tryHeaders(search, use)) !== undefined;
  }
}
