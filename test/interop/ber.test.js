// Needs Debian's gnuradio, umockdev and socat.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cable, FULL_EBN0_DB } from '../ber/bench.js';
import { gaussianTail, outcomes } from '../ber/support.js';
import { freePort, startBentwave, until } from '../support/background.js';
import { ROOT, scratchFolder } from '../support/command.js';
import { FakeAttenuator } from '../support/fake-hid.js';
import { energyOf } from '../support/signals.js';
import { usbBench } from './support/usb-bench.js';

test("chip errors behind GNU Radio's channel model are those of theory", () => {
  const { bentwave, run, read } = scratchFolder();
  bentwave('ber --to sent.cf32 --count 60');
  const chipSnr = 0.08;
  // The envelope is constant, so any run of chips within a frame gives their energy. A chip is four floats.
  const sent = new Float32Array(new Uint8Array(read('sent.cf32')).buffer);
  const chipEnergy = energyOf(sent.subarray(4 * 1000, 4 * 2000)) / 1000;
  const settings = {
    noise_voltage: Math.sqrt(chipEnergy / chipSnr),
    frequency_offset: 0.03,
    epsilon: 1.00002,
    taps: [[0.6, -0.8]],
    noise_seed: 1,
  };
  const script = join(ROOT, 'test/interop/gnuradio_channel.py');
  const channel = run('/usr/bin/python3', [script, 'sent.cf32', 'heard.cf32', JSON.stringify(settings)]);
  expect(channel.status, channel.stderr).toBe(0);

  const [point] = JSON.parse(bentwave('ber --from heard.cf32 --json').stdout).points;
  expect(point.frames.trials).toBe(60);
  expect(point.chips.high).toBeGreaterThan(gaussianTail(Math.sqrt(2 * chipSnr)));
  expect(point.chips.low).toBeLessThan(gaussianTail(Math.sqrt(2 * chipSnr * 10 ** -0.03)));
  expect(point.cfo.mean).toBeCloseTo(0.06, 4);
});

test('two processes over ZeroMQ: the receiver ends with the run', async () => {
  const address = `zmq:tcp://127.0.0.1:${await freePort()}`;
  const [sent, heard] = await Promise.all([
    startBentwave(`ber --to ${address} --count 20`).ended,
    startBentwave(`ber --from ${address} --json`).ended,
  ]);
  expect([sent.status, heard.status]).toEqual([0, 0]);
  expect(JSON.parse(heard.stdout).points).toMatchObject([{ framesOk: 20, framesMissed: 0, overflows: 0 }]);
});

test('through the emulated board', () => {
  const { status, stdout } = scratchFolder().bentwave('ber --via sim: --count 3 --frame-bytes 8 --json');
  expect([status, JSON.parse(stdout).points.map(outcomes)]).toEqual([0, [[3, 0, 0]]]);
});

/** Feeds the command a period at a time, each taken only once the pipe has room for it. */
async function stepThroughCable(flags) {
  const fake = new FakeAttenuator();
  const bench = await usbBench([fake]);
  const ended = bench.bentwave(`ber --from - --count 8 --settle 0.1 ${flags}`, { input: null });
  const take = cable(fake);
  const feed = (error) =>
    error || setTimeout(() => ended.child.stdin.write(Buffer.from(take().buffer), feed), 5);
  feed();
  return { ...bench, fake, ended };
}

test('an attenuator behind the real node-hid sets the level of a live source', async () => {
  const { fake, ended, read } = await stepThroughCable('--attenuate 60:15:15 --json --svg curve.svg');
  const { status, stdout, stderr } = await ended;
  const { points, attenuator } = JSON.parse(stdout);
  expect(points.map((point) => [point.attenuationDb, ...outcomes(point)])).toEqual([
    [60, 0, 0, 8],
    [45, 0, 0, 8],
    [30, 8, 0, 0],
    [15, 8, 0, 0],
  ]);
  expect(points[3].estimatedEbn0Db.mean).toBeCloseTo(FULL_EBN0_DB - 15, 0);
  expect([status, attenuator.leftAtDb, fake.settingsDb[0]]).toEqual([1, 60, 60]);
  expect(stderr).toContain('left at 60 dB');
  expect(String(read('curve.svg'))).toContain('Attenuation, dB');
});

test('Ctrl-C leaves the attenuator at the highest step, and the steps so far in the table', async () => {
  const { fake, ended } = await stepThroughCable('--attenuate 10:80:0.5');
  await until(() => ended.said().includes('Looking for') && fake.settingsDb[0] > 10);
  ended.child.kill('SIGINT');
  const { status, stdout, stderr } = await ended;
  expect([status, fake.settingsDb[0]]).toEqual([1, 80]);
  expect(stdout).toMatch(/^10 +8 +0 +0 /m);
  expect(stderr).toContain('Cut short');
});

test('one device sends and listens while the attenuator steps', async () => {
  const { bentwave } = await usbBench([new FakeAttenuator()]);
  const { status, stdout } = await bentwave(
    'ber --via sim: --attenuate 0:5:5 --count 2 --frame-bytes 4 --json',
  );
  expect([status, JSON.parse(stdout).points.map(outcomes)]).toEqual([
    0,
    [
      [2, 0, 0],
      [2, 0, 0],
    ],
  ]);
});
