import { expect, test } from 'vitest';
import { gaussianTail } from '../ber/support.js';
import { freePort, until } from '../support/background.js';
import { scratchFolder } from '../support/command.js';
import { ask, follow, steer, totalOf, urlOf } from '../support/monitor.js';
import { bytesOf, transmit } from '../support/signals.js';

const bytesIn = (samples) => Buffer.from(samples.buffer);

test('the live loopback follows its controls, and its figures agree with theory', async () => {
  const port = await freePort();
  const run = scratchFolder().start(`monitor --port ${port} --ebn0 8 --cfo -0.05`);
  const url = await urlOf(run);
  const page = await follow(url);
  const coded = await page.when((update) => totalOf(update, 'frames').trials >= 4);
  expect(coded.frames.at(-1)).toMatchObject({
    status: 'ok',
    cfo: expect.closeTo(-0.05, 4),
    ebn0Db: expect.closeTo(8, 0),
    text: expect.stringMatching(/^This is frame \d+\. /),
  });
  const chips = transmit(new Uint8Array(64), { gapChips: 0 }).length / 4;
  expect(totalOf(coded, 'chips').rate).toBeCloseTo(gaussianTail(Math.sqrt((2 * 10 ** 0.8 * 512) / chips)), 2);
  expect(totalOf(coded, 'bits').errors).toBe(0);
  expect(page.updates.flatMap(({ peaks }) => peaks).find((point) => point.kappa)).toMatchObject({
    kappa: 1,
    sentPaprDb: expect.closeTo(0, 3),
  });
  expect(coded.ccdf.curves.received[60]).toBeCloseTo(coded.ccdf.curves.noiseAlone[60], 2);

  for (const [controls, complaint] of [
    [{ ebn0Db: '9' }, 'ebn0Db must be a number from -5 to 50'],
    [{ code: 'bent-7' }, 'code must be one of bent-128'],
    [{ gain: 1 }, "unknown option 'gain'"],
    [null, 'must be an object'],
    [{ code: 'x'.repeat(5000) }, 'over 4096 bytes'],
  ]) {
    expect(await steer(url, controls)).toMatchObject({
      status: 400,
      text: expect.stringContaining(complaint),
    });
  }

  await steer(url, { code: 'uncoded', waveform: 'rrc', ebn0Db: 40, amplifier: 'hard-limiter', driveDb: 10 });
  const clipped = await page.when(
    (update) => update.epoch > coded.epoch && totalOf(update, 'frames').trials >= 3,
  );
  const peak = page.updates.flatMap(({ peaks }) => peaks).findLast((point) => point.kappa);
  expect(clipped.frames.at(-1).code).toBe('uncoded');
  expect(peak.kappa).toBeGreaterThan(5);
  expect(peak.sentPaprDb).toBeGreaterThan(7);
  expect(peak.amplifiedPaprDb).toBeLessThan(1);
  // At this Eb/N0, only the distortion can cause them.
  expect(totalOf(clipped, 'bits').errors).toBeGreaterThan(3);

  await steer(url, { code: 'bent-128', ebn0Db: -5 });
  const lost = await page.when(
    (update) => update.epoch > clipped.epoch && totalOf(update, 'frames').trials >= 2,
  );
  expect(totalOf(lost, 'frames').rate).toBe(1);
  expect(lost.frames.at(-1).status).toBe('missed');

  run.child.kill('SIGINT');
  expect(await run).toMatchObject({ status: 0, stdout: `http://127.0.0.1:${port}/\n` });
  await until(() => page.updates.at(-1).ended);
});

test('a recording is played, and its page and tables stay when it ends', async () => {
  const { start, write } = scratchFolder();
  write('air.cf32', bytesIn(transmit(bytesOf(48), { frameBytes: 16, samplesPerChip: 4 })));
  const url = await urlOf(start('monitor --from air.cf32 --rate 4M --chip-rate 1M --port 0'));
  await (await follow(url)).when(({ ended }) => ended);
  const update = await (await follow(url)).when(() => true, 0);
  expect(update.scene).toMatchObject({ kind: 'rx', sampleRateHz: 4e6, samplesPerChip: 4 });
  expect(update.frames.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
  expect(update.spectra[0].levelsDb.input).toHaveLength(512);
  expect((await ask(url, '/spectrum.csv')).text).toMatch(/^chipRates,offsetHz,.*\n-2,-2000000,,,-\d/);
});

test('tx and rx show their frames, and carry the same data as without a monitor', async () => {
  const { start } = scratchFolder();
  const data = bytesOf(40);
  const air = bytesIn(transmit(data, { frameBytes: 16, waveform: 'rrc' }));
  for (const [line, input, output, status] of [
    ['tx --to - --frame-bytes 16', data, air, 'sent'],
    ['rx --from -', air, data, 'ok'],
  ]) {
    const run = start(`${line} --waveform rrc --monitor --port 0`, null);
    const page = await follow(await urlOf(run));
    run.child.stdin.end(input);
    const result = await run;
    expect([result.status, result.bytes.equals(output)]).toEqual([0, true]);
    const last = await page.when(({ ended }) => ended, 0);
    expect(last.frames.map((frame) => frame.status)).toEqual([status, status, status]);
    expect(last.frames[0].paprDb).toBeCloseTo(1.1, 0);
  }
});

test.each([
  ['monitor --from a.cf32 --ebn0 3', '--ebn0 sets the live loopback'],
  ['monitor --freq 915M', '--freq needs --from'],
  ['rx --from - --port 9', '--port needs --monitor'],
  ['monitor --from none.cf32 --port 0', "cannot read 'none.cf32'"],
])('%s is refused', (line, complaint) => {
  expect(scratchFolder().bentwave(line)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(complaint),
  });
});
