// Host and firmware together, in the emulator.
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Random } from '../../src/dsp/random.js';
import { AdcDecoder } from '../../src/radio/board/adc-decoder.js';
import {
  NEVER,
  NOTHING,
  openBoard,
  roundTrip,
  SpoiltLink,
  spoiler,
  transmit,
  watchPin,
} from '../support/bridge.js';
import { range, transmit as samplesOf } from '../support/signals.js';

/** What a file of samples would hold, less the silence at its end. */
function chipsOf(data, options) {
  const samples = samplesOf(data, { ...options, waveform: 'rect' });
  const chips = range(samples.length / 4).map((chip) => Math.sign(samples[4 * chip]) || 0);
  while (chips.at(-1) === 0) chips.pop();
  return chips;
}

const firstDifference = (a, b) => (a.length === b.length ? a.findIndex((x, i) => x !== b[i]) : 'length');

test.each([
  ['uart', 663_552, 1500, { gapChips: 0 }],
  ['uart', 663_552, 80, { gapChips: 0, frameBytes: 1, code: 'bent-64' }],
  ['uart', 650_000, 1500, { frameBytes: 1500 }],
  ['usb', 2e6, 1500, { gapChips: 20_000, frameBytes: 500 }],
])(
  'over %s at %i chips a second, every chip is on the pin at its time (%#)',
  async (port, chipRateHz, bytes, options) => {
    const link = new SpoiltLink(port);
    const data = new Random(1).bytes(bytes);
    const chipsAt = watchPin(link.pico);
    const { sender, counts } = await transmit(link, data, { chipRateHz }, options);
    const { levels, worstChips } = chipsAt(6.4e9 / Math.round(6.4e9 / chipRateHz));
    expect(firstDifference(levels, chipsOf(data, options))).toBe(-1);
    expect(worstChips).toBeLessThan(0.01);
    expect([sender.complete, counts]).toEqual([true, { overflows: 0, underflows: 0, badPackets: 0 }]);
  },
);

test('damage on the way to the board does not show on the pin', async () => {
  const link = Object.assign(new SpoiltLink('uart'), {
    toBoard: spoiler(15_000, 1),
    fromBoard: spoiler(500, 2),
  });
  const data = new Random(2).bytes(1500);
  const chipsAt = watchPin(link.pico);
  const { counts } = await transmit(link, data, { chipRateHz: 250_000 }, {});
  const keyed = (levels) => levels.filter((level) => level !== 0);
  expect(firstDifference(keyed(chipsAt(250_000).levels), keyed(chipsOf(data, {})))).toBe(-1);
  expect(counts.badPackets).toBeGreaterThan(5);
  expect(counts.underflows).toBe(0);
});

test.each([
  ['usb', {}, 20_000],
  ['uart', { adc: 'iq' }, 8000],
])('over %s a file comes back through damage in both directions', async (port, settings, spacing) => {
  const link = Object.assign(new SpoiltLink(port), {
    toBoard: spoiler(1500, 3),
    fromBoard: spoiler(spacing, 4),
  });
  const sent = new Random(3).bytes(port === 'usb' ? 300 : 40);
  const { data, counts } = await roundTrip(link, sent, settings, { frameBytes: 100 });
  expect(data).toEqual(sent);
  expect(counts.badPackets).toBeGreaterThan(4);
  expect(counts.overflows).toBe(0);
});

test('samples that were lost for longer than the board keeps them count as one overflow', async () => {
  const link = new SpoiltLink();
  link.fromBoard = (bytes) => (link.ms >= 100 && link.ms < 400 ? NOTHING : bytes);
  const { source } = await openBoard(link, {}, { sends: false, receives: true });
  let samples = 0;
  for await (const block of source.blocks(NEVER)) {
    samples += block.length / 2;
    if (link.ms >= 500) break;
  }
  await source.close();
  expect(source.counts.overflows).toBe(1);
  expect(samples).toBeGreaterThan(0.46 * 500_000);
});

test('an output that stalls past the end of sending loses no frame', async () => {
  let stall;
  const onBlock = () => {
    stall ??= setTimeout(3000);
    return stall;
  };
  const link = new SpoiltLink();
  link.inner.paced = true;
  const sent = new Random(4).bytes(20);
  expect((await roundTrip(link, sent, { chipRateHz: 60_000 }, {}, [], onBlock)).data).toEqual(sent);
});

test('a stop silences the pin at once, and only frames that went out are counted', async () => {
  const link = new SpoiltLink('uart');
  const stop = new AbortController();
  const chipsAt = watchPin(link.pico);
  link.onTick = (ms) => ms === 700 && stop.abort();
  const { sender } = await transmit(link, new Uint8Array(10_000), { chipRateHz: 250_000 }, {}, stop.signal);
  expect(link.ms).toBeLessThan(700 + 120);
  expect(link.pico.pin.level).toBe(0);
  const wholeFrames = Math.floor(
    chipsAt(250_000).levels.length / (chipsOf(new Uint8Array(256), {}).length + 256),
  );
  expect([sender.framesSent, sender.bytes, sender.complete]).toEqual([wholeFrames, 256 * wholeFrames, false]);
});

test('an idle board is kept alive', async () => {
  const link = new SpoiltLink();
  const { sink } = await openBoard(link, { chipRateHz: 1000 }, { sends: true, receives: false });
  await new Promise((resolve) => {
    link.onTick = (ms) => ms === 2500 && resolve();
  });
  expect(sink.failure.aborted).toBe(false);
  await sink.close(NEVER);
  expect(link.closed).toBe(true);
});

test.each([0.02, -0.2, 0.35])(
  "Q's lag and the inputs' bias leave no trace in a tone at %f",
  (cyclesPerSample) => {
    const phase = (time) => 2 * Math.PI * cyclesPerSample * time;
    const bytes = new Uint8Array(40_000).map((_, at) =>
      Math.round(at % 2 ? 140 + 100 * Math.sin(phase(at / 2)) : 110 + 100 * Math.cos(phase(at / 2))),
    );
    const decoder = new AdcDecoder(2, 0.5);
    const samples = [2, 10, 5000, 34_988].flatMap((length, part, lengths) => {
      const start = lengths.slice(0, part).reduce((sum, each) => sum + each, 0);
      return [...decoder.push(bytes.subarray(start, start + length))];
    });
    let error = 0;
    for (let n = 2000; n < 20_000; n++) {
      error += (1.28 * samples[2 * n] - Math.cos(phase(n - 6))) ** 2;
      error += (1.28 * samples[2 * n + 1] - Math.sin(phase(n - 6))) ** 2;
    }
    expect(10 * Math.log10(error / 18_000)).toBeLessThan(-38);
  },
);
