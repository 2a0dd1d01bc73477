import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { encodeSamples } from '../../src/dsp/sample-format.js';
import { openSink, openSource } from '../../src/radio/open.js';
import { freePort, startBentwave, until } from '../support/background.js';
import { ROOT } from '../support/command.js';
import { greeting, serve, serveRtlTcp, TUNERS } from '../support/rtltcp-server.js';
import { bytesOf, transmit } from '../support/signals.js';

async function open(address, settings = {}) {
  const warnings = [];
  const request = { settings: { frequencyHz: 433.92e6, ...settings }, warn: (text) => warnings.push(text) };
  const source = await openSource(`rtltcp:${address}`, request);
  onTestFinished(() => source.close());
  return { source, warnings };
}

async function valuesOf(source, stop = new AbortController().signal) {
  const values = [];
  for await (const block of source.blocks(stop)) values.push(...block);
  return values;
}

/** Counts the samples, and those that are not I = 1, Q = -1. */
async function tally(source) {
  const counts = { samples: 0, wrong: 0 };
  for await (const block of source.blocks(new AbortController().signal)) {
    counts.samples += block.length / 2;
    for (let i = 0; i < block.length; i += 2) if (block[i] !== 1 || block[i + 1] !== -1) counts.wrong++;
  }
  return counts;
}

function fake(...toFake) {
  vi.useFakeTimers({ toFake });
  onTestFinished(() => vi.useRealTimers());
}

test('rx tunes the server, recovers a file, and ends when the server closes', async () => {
  const data = Buffer.from(bytesOf(300));
  const samples = encodeSamples(transmit(data, { samplesPerChip: 4.096 }), 'cu8');
  const { address, settings } = await serveRtlTcp((socket) => socket.end(samples));
  const { status, bytes, stderr } = await startBentwave(
    `rx --from rtltcp:${address} --freq 915M --gain 30 --rate 1.024M --chip-rate 250k`,
  ).ended;
  expect({ status, bytes }).toEqual({ status: 0, bytes: data });
  expect(settings).toEqual({ frequency: 915e6, rate: 1.024e6, manualGain: 1, gain: 300 });
  expect(stderr).toContain('915M Hz, gain 32.8 dB, 1.024M samples a second, 250k chips a second');
  expect(stderr).toContain('closed the connection');
});

test('an offset leaves the tuning alone, and must fit the rate', async () => {
  const { address, settings } = await serveRtlTcp();
  const rates = { sampleRateHz: 2.4e6, chipRateHz: 1e6 };
  const { source } = await open(address, { ...rates, offsetHz: -600e3 });
  expect(source.info).toMatchObject({ frequencyHz: 433.92e6, offsetCyclesPerChip: -0.6 });
  await vi.waitFor(() => expect(settings.frequency).toBe(433.92e6));
  await expect(open(address, { ...rates, offsetHz: 800e3 })).rejects.toThrow('from -700k to 700k Hz');
  await expect(open(address, { real: true })).rejects.toThrow('rtl_tcp sends I and Q');
});

// librtlsdr prints these as "Exact sample rate is".
test.each([
  [250e3, 250_000.000414],
  [1e6, 1_000_000.026491],
  [2e6, 2_000_000.052982],
  [2.4e6, 2_400_000],
])('a rate of %d is really %d', async (sampleRateHz, realHz) => {
  const { source, warnings } = await open((await serveRtlTcp()).address, { sampleRateHz });
  expect(source.info.sampleRateHz).toBeCloseTo(realHz, 5);
  expect(warnings).toEqual([]);
});

test.each([225e3, 500e3, 900e3, 3.3e6])(
  'a rate of %d is refused, or only named if a profile allows it',
  async (rate) => {
    const { address } = await serveRtlTcp();
    await expect(open(address, { sampleRateHz: rate })).rejects.toThrow('from 900.001k to 3.2M');
    const profile = join(ROOT, 'hardware/profiles/lime.json');
    const { warnings } = await open(address, { sampleRateHz: rate, profile });
    expect(warnings).toEqual([expect.stringContaining('An RTL-SDR ignores a rate')]);
  },
);

test.each([
  ['R820T', 28, 280, 28],
  ['R820T', 20, 200, 20.7],
  ['R820T', 60, 496, 49.6],
  ['E4000', 20, 215, 21.5],
  ['FC0012', -5, -40, -4],
  ['FC0013', 10, 100, 17.9],
  ['FC2580', 10, 100, undefined],
])('an %s asked for %d dB is sent %d, and gives %s dB', async (tuner, gainDb, sent, realDb) => {
  const { address, settings } = await serveRtlTcp(undefined, TUNERS[tuner]);
  const { source, warnings } = await open(address, { gainDb });
  await until(() => 'gain' in settings);
  expect([settings.gain, source.info.gainDb]).toEqual([sent, realDb]);
  expect(warnings).toEqual(realDb === gainDb ? [] : [expect.stringContaining(tuner)]);
});

test('without --gain the tuner is set to automatic', async () => {
  const { address, settings } = await serveRtlTcp();
  await open(address);
  await until(() => 'manualGain' in settings);
  expect(settings).toEqual({ frequency: 433.92e6, rate: 2e6, manualGain: 0 });
});

test('the greeting and the samples may be cut anywhere', async () => {
  const stream = Buffer.concat([greeting(), Buffer.from([255, 0, 0, 255, 255, 255])]);
  const address = await serve(async (socket) => {
    for (const [from, to] of [[0, 2], [2, 7], [7, 13], [13, 15], [15]]) {
      socket.write(stream.subarray(from, to));
      await setTimeout(5);
    }
    socket.end();
  });
  expect(await valuesOf((await open(address)).source)).toEqual([1, -1, -1, 1, 1, 1]);
});

test.each([
  ['another greeting', (socket) => socket.write('SSH-2.0\x1b[2J'), /not an rtl_tcp server.*SSH-2.0\\u\{1b\}/],
  ['half a greeting', (socket) => socket.end('RTL0'), /closed the connection without an rtl_tcp greeting/],
])('%s is named', async (_, onClient, message) => {
  await expect(open(await serve(onClient))).rejects.toMatchObject({
    name: 'DeviceError',
    message: expect.stringMatching(message),
  });
});

test('a refused connection is named', async () => {
  await expect(open(`127.0.0.1:${await freePort()}`)).rejects.toThrow(
    /connection refused.*rtl_tcp is running/,
  );
});

test('a server that never greets is named within 3 s', async () => {
  fake('setTimeout', 'clearTimeout');
  const address = await serve(() => setTimeout(20).then(() => vi.advanceTimersByTime(2500)));
  await expect(open(address)).rejects.toThrow(/no rtl_tcp greeting.*busy with another client/);
});

test('a server that sends no samples is named within 3 s', async () => {
  const { source } = await open((await serveRtlTcp()).address);
  fake('setTimeout', 'clearTimeout');
  const reading = valuesOf(source);
  vi.advanceTimersByTime(2500);
  await expect(reading).rejects.toThrow(/sent no samples/);
});

test('a stop ends the wait for samples, and a reset ends the input', async () => {
  const { source } = await open((await serveRtlTcp()).address);
  expect(await valuesOf(source, AbortSignal.timeout(10))).toEqual([]);
  const reset = await open((await serveRtlTcp((socket) => socket.resetAndDestroy())).address);
  expect(await valuesOf(reset.source)).toEqual([]);
  expect(reset.warnings).toEqual([expect.stringContaining('closed the connection')]);
});

const FLOOD = Buffer.alloc(20 << 20, Buffer.from([255, 0]));

test('a live stream that is not read overflows, and I and Q keep their places', async () => {
  fake('performance');
  let closed;
  const { address } = await serveRtlTcp(async (socket) => {
    closed = once(socket, 'close');
    vi.advanceTimersByTime(10_000);
    socket.write(FLOOD.subarray(0, 1));
    await setTimeout(5);
    socket.end(FLOOD.subarray(1));
  });
  const { source } = await open(address);
  await until(() => closed);
  await closed;
  const { samples, wrong } = await tally(source);
  expect({ overflows: source.counts.overflows, wrong }).toEqual({ overflows: 1, wrong: 0 });
  expect(samples / 2 ** 20).toBeCloseTo(2, 0);
});

test('a recording played ahead of the clock is made to wait, and loses nothing', async () => {
  fake('performance');
  const { address } = await serveRtlTcp((socket) => socket.end(Buffer.concat([FLOOD, FLOOD])));
  const { source } = await open(address);
  await setTimeout(200);
  expect(await tally(source)).toEqual({ samples: FLOOD.length, wrong: 0 });
  expect(source.counts.overflows).toBe(0);
});

test('wrong calls are refused before anything is sent', async () => {
  const onClient = vi.fn();
  const address = await serve(onClient);
  for (const [call, message] of [
    [() => open('127.0.0.1'), 'HOST:PORT'],
    [() => open('127.0.0.1:65536'), 'HOST:PORT'],
    [() => open(address, { frequencyHz: undefined }), 'needs --freq'],
    [() => open(address, { frequencyHz: 5e9 }), 'cannot carry a frequency'],
    [() => open(address, { format: 'cs16' }), 'sends cu8'],
    [() => openSink(`rtltcp:${address}`, {}), 'can only receive'],
  ]) {
    await expect(call()).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  }
  expect(onClient).not.toHaveBeenCalled();
});
