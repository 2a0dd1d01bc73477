import { Channel } from '../dist/src/core.js';
import { fromDb } from '../dist/src/dsp/decibels.js';
import { GaussianNoise } from '../dist/src/dsp/gaussian-noise.js';
import { Mixer } from '../dist/src/dsp/mixer.js';
import { Random } from '../dist/src/dsp/random.js';
import { BLOCK_SAMPLES } from '../dist/src/dsp/samples.js';
import { LARGEST_CFO } from '../dist/src/measure/sweep/air.js';
import { PERIOD_SAMPLES } from '../dist/src/modem/receiver/detector.js';
import { FrameSearch } from '../dist/src/modem/receiver/search.js';
import { burstStartTime, WAVEFORMS } from '../dist/src/modem/waveforms.js';
import { burstOf } from './air.mjs';
import { printTable } from './report.mjs';

const TRIALS = 4000;
const FORMS = [
  { form: 'long', code: 'bent-128', snrsDb: [-18, -17, -16, -15, -14, -13] },
  { form: 'short', code: 'dg-112', snrsDb: [-15, -14, -13, -12, -11.5, -11] },
];
const DELAYS = 16;
const KEPT_SAMPLES = BLOCK_SAMPLES / 2;
/** An estimate is right within this many samples, and this many cycles a chip. */
const [SAMPLES_OFF, CYCLES_OFF] = [1.5, 6e-4];

/** The receiver's own search. What it finds goes to `onCandidate`, and no header is read. */
function watchedSearch(onCandidate) {
  const search = new FrameSearch(WAVEFORMS.gmsk, { key: 0 }, (start) => start);
  const locate = search.synchroniser.locate.bind(search.synchroniser);
  search.synchroniser.locate = (candidate) => {
    onCandidate(candidate, locate(candidate));
    return [];
  };
  return search;
}

/** The shares of frames with a right candidate, and with a right lock. Each block holds the start of one frame. */
function sharesFound(code, chipSnrDb) {
  const burst = burstOf(new Uint8Array(64), { code }).subarray(0, 2 * KEPT_SAMPLES);
  const delayed = Array.from({ length: DELAYS }, (_, i) =>
    new Channel({ delayChips: i / DELAYS }).push(burst),
  );
  const deviation = Math.hypot(burst[0], burst[1]) / Math.sqrt(fromDb(chipSnrDb));
  const [random, noise] = [new Random(1), new GaussianNoise(1)];
  const [detected, locked] = [new Set(), new Set()];
  let truth;
  const search = watchedSearch(({ periodStart, cyclesPerChip }, locks) => {
    const late = periodStart - truth.start;
    const isInStep = Math.abs(late - PERIOD_SAMPLES * Math.round(late / PERIOD_SAMPLES)) <= SAMPLES_OFF;
    if (isInStep && Math.abs(cyclesPerChip - truth.cfo) < CYCLES_OFF) detected.add(truth.start);
    if (locks.some(({ place }) => Math.abs(place.start - truth.start) <= SAMPLES_OFF))
      locked.add(truth.start);
  });
  for (let trial = 0; trial < TRIALS; trial++) {
    const [lead, delay] = [1000 + (random.uint32() % 1000), random.uint32() % DELAYS];
    const cfo = random.between(-LARGEST_CFO, LARGEST_CFO);
    const start = search.input.end + lead + 2 * (delay / DELAYS - burstStartTime(WAVEFORMS.gmsk, 2));
    const block = new Float32Array(2 * BLOCK_SAMPLES);
    block.set(delayed[delay], 2 * lead);
    new Mixer(cfo / 2).shift(block);
    noise.addTo(block, deviation);
    truth = { start, cfo };
    search.push(block);
  }
  return [detected, locked].map(({ size }) => `${((100 * size) / TRIALS).toFixed(1)}%`);
}

function falseAlarms() {
  let [candidates, locks] = [0, 0];
  const search = watchedSearch((_, found) => {
    candidates++;
    locks += Number(found.length > 0);
  });
  const noise = new GaussianNoise(2);
  for (let block = 0; block < TRIALS; block++) {
    const samples = new Float32Array(2 * BLOCK_SAMPLES);
    noise.addTo(samples, 1);
    search.push(samples);
  }
  return [candidates, locks].map((count) => ((1e6 * count) / search.input.end).toFixed(0));
}

export function measureAcquisition() {
  printTable(`Preambles found, of ${TRIALS}, gmsk, any offset within ±${LARGEST_CFO} cycles a chip`, [
    ['form', 'chip SNR, dB', 'by the detector', 'and the synchroniser'],
    ...FORMS.flatMap(({ form, code, snrsDb }) =>
      snrsDb.map((snrDb) => [form, snrDb, ...sharesFound(code, snrDb)]),
    ),
  ]);
  const [candidates, locks] = falseAlarms();
  console.log(`A million samples of noise give ${candidates} candidates, and ${locks} of them lock.`);
}
