import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, statSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { encodeSamples } from '../../src/dsp/sample-format.js';
import { jsonLines, MAIN, scratchFolder } from '../support/command.js';
import { bytesOf, gaussian, transmit } from '../support/signals.js';

const DATA = Buffer.from(bytesOf(200));
const PLAIN = { frameBytes: 64, outer: 'none' };
const BURST_SAMPLES = 2 * (73 * 256 + 4);

function folderWithData() {
  const folder = scratchFolder();
  folder.write('data', DATA);
  return folder;
}

test('loopback returns the file, reports in JSON, and repeats for a seed', () => {
  const { bentwave, read } = folderWithData();
  const line =
    'loopback data --ebn0 7 --cfo -0.07 --ppm -80 --echo 2.5:0.2:90 --frame-bytes 64 --json --seed';
  const result = bentwave(`${line} 4 --out back`);
  const report = JSON.parse(result.stdout);
  expect([result.status, read('back')]).toEqual([0, DATA]);
  expect(report).toMatchObject({ framesSent: 4, framesOk: 4, bitErrors: 0, kappa: 1 });
  expect(report.chipErrors).toBeGreaterThan(10_000);
  expect(report.paprDb).toBeLessThan(0.05);
  expect(report.uncodedPaprDb).toBeGreaterThan(8);
  expect([4, 5].map((seed) => bentwave(`${line} ${seed}`).stdout === result.stdout)).toEqual([true, false]);
});

test('loopback shows a person both peak measures beside the baseline, and fails when frames are lost', () => {
  const { bentwave } = folderWithData();
  const { stdout, status } = bentwave('loopback --ebn0 8');
  expect(status).toBe(0);
  expect(stdout).toMatch(/identical, byte for byte\nCorrected +[\d,]+ chips/);
  expect(stdout).toMatch(
    /bent-128 +1 \(0\.00 dB\) +0\.00 dB\nuncoded multi-code CDMA +[\d.]+ \(1\d\.\d\d dB\) +1\d\.\d\d dB/,
  );
  expect(bentwave('loopback data --ebn0 0')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('0 of 1 frame'),
  });
  expect(bentwave('loopback - --out -', DATA).bytes).toEqual(DATA);
});

test.each([
  ['air.cf32', 8],
  ['air.CS16', 4],
  ['air.complex16s', 2],
  ['air.cu8', 2],
])('%s takes its format from its name', (name, bytesPerSample) => {
  const { bentwave, path } = folderWithData();
  const sent = JSON.parse(bentwave(`tx data --to ${name} --json`).stdout);
  expect(statSync(path(name)).size).toBe(sent.samples * bytesPerSample);
  expect(bentwave(`rx --from ${name}`)).toMatchObject({ status: 0, bytes: DATA });
});

test.each([
  '',
  '--format cu8 --waveform rect --sps 4',
  '--format cs16 --waveform rrc --rate 2.4M --chip-rate 1e6 --key beef --key-schedule 3 --freq 915M --gain 10',
])('a pipe carries the data with the flags "%s"', (flags) => {
  const { bentwave } = scratchFolder();
  const samples = bentwave(`tx --to - --code bent-96 --outer none --gap 0 ${flags}`, DATA).bytes;
  expect(bentwave(`rx --from - ${flags}`, samples)).toMatchObject({ status: 0, bytes: DATA });
});

test('an empty file makes the trip', () => {
  const { bentwave, read } = scratchFolder();
  bentwave('tx --to air.cs8');
  expect([bentwave('rx --from air.cs8 --out back').status, read('back').length]).toEqual([0, 0]);
});

test('rx writes what arrived, logs every frame, names what is missing, and exits 1', () => {
  const { bentwave, read, write } = scratchFolder();
  const samples = transmit(DATA, { ...PLAIN, gapChips: 0 });
  write(
    'air.cf32',
    samples
      .fill(0, 2 * (BURST_SAMPLES + 20_000), 2 * (BURST_SAMPLES + 22_000))
      .subarray(0, 6 * BURST_SAMPLES),
  );
  const { status, stdout, stderr } = bentwave('rx --from air.cf32 --out back --frames log --json');
  expect(status).toBe(1);
  expect(read('back')).toEqual(Buffer.concat([DATA.subarray(0, 64), DATA.subarray(128, 192)]));
  expect(stderr).toContain('missing frame 1 (bytes 64 to 127)');
  expect(stderr).toContain('missing frame 3 and any after it');
  expect(JSON.parse(stdout)).toMatchObject({
    framesOk: 2,
    framesFailed: 1,
    complete: false,
    missing: [{ firstSequence: 1 }, { firstSequence: 3 }],
  });
  const measured = { correctedChips: 0, ebn0Db: expect.any(Number), cfo: expect.closeTo(0, 4), paprDb: 0 };
  expect(jsonLines(read('log'))).toMatchObject([
    { sample: 0, sequence: 0, ok: true, code: 'bent-128', payload: DATA.toString('hex', 0, 64), ...measured },
    { sample: BURST_SAMPLES, sequence: 1, ok: false, payload: '' },
    { sample: 2 * BURST_SAMPLES, sequence: 2, ok: true },
  ]);
});

test('rx exits 1 and says what it assumed when it finds nothing', () => {
  const { bentwave } = scratchFolder();
  const noise = bentwave('rx --from -', encodeSamples(gaussian(100_000, 1, 1), 'cf32'));
  expect(noise).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/No frame found in 50,000 cf32 samples.*gmsk at 2 samples a chip/),
  });
  const otherKey = bentwave('rx --from - --key 1e4b', encodeSamples(transmit(DATA), 'cf32'));
  expect(otherKey).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('--key') });
});

test('a recording cut inside a sample gives what it holds', () => {
  const result = scratchFolder().bentwave(
    'rx --from -',
    encodeSamples(transmit(DATA), 'cf32').subarray(0, -3),
  );
  expect(result).toMatchObject({
    status: 0,
    bytes: DATA,
    stderr: expect.stringContaining('ends inside a sample'),
  });
});

test('no file is replaced by accident, and a refusal writes nothing', () => {
  const { bentwave, read, path } = folderWithData();
  bentwave('tx data --to air.cf32');
  linkSync(path('air.cf32'), path('alias'));
  const air = read('air.cf32');
  for (const [line, cause] of [
    ['tx data --to air.cf32', '--force'],
    ['tx data --to ./data --force', 'is also the input'],
    ['rx --from air.cf32 --out alias --force', 'is also the input'],
    ['rx --from air.cf32 --out new --frames data', '--force'],
    ['rx --from air.cf32 --out new --frames ./new', 'two outputs'],
    ['rx --from air.cf32 --out data --force --frames nowhere/log', 'no such file or directory'],
    ['loopback data --out data --force', 'is also the input'],
  ]) {
    expect(bentwave(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  }
  expect([read('data').equals(DATA), read('air.cf32').equals(air), existsSync(path('new'))]).toEqual([
    true,
    true,
    false,
  ]);
  expect(bentwave('tx data --to air.cf32 --code bent-64 --force').status).toBe(0);
  expect(read('air.cf32').length).toBeLessThan(air.length);
});

test.runIf(existsSync('/dev/full'))('a full disk is named', () => {
  const result = folderWithData().bentwave('tx data --to /dev/full');
  expect(result).toMatchObject({
    status: 1,
    stderr: "bentwave: cannot write '/dev/full': no space left on device\n",
  });
});

function start(folder, line) {
  const child = spawn(process.execPath, [MAIN, ...line.split(' ')], { cwd: folder });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  return { child, ended: once(child, 'close').then(([status]) => ({ status, stderr })) };
}

test('tx ends cleanly when its reader goes away', async () => {
  const { child, ended } = start(folderWithData().folder, 'tx data --to - --sps 50');
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toEqual({
    status: 1,
    stderr: 'bentwave: cannot write standard output: its reader has closed the pipe\n',
  });
});

test('rx delivers from a pipe that stays open, and reports on Ctrl-C', async () => {
  const { child, ended } = start(scratchFolder().folder, 'rx --from -');
  child.stdin.write(encodeSamples(transmit(DATA, PLAIN).subarray(0, 2 * BURST_SAMPLES + 100), 'cf32'));
  expect(await once(child.stdout, 'data')).toEqual([DATA.subarray(0, 64)]);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('missing frame 1 and any after it'),
  });
});

test('rx does not call a file complete when Ctrl-C leaves some of it unread', async () => {
  const { folder, write, path } = scratchFolder();
  write('air.cf32', transmit(DATA));
  // A hole in the file: minutes of silence that take no disk space.
  truncateSync(path('air.cf32'), 2 ** 36);
  const { child, ended } = start(folder, 'rx --from air.cf32');
  await once(child.stdout, 'data');
  // Two at once, as from `timeout`, count as one.
  child.kill('SIGINT');
  child.kill('SIGTERM');
  expect(await ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Interrupted with [\d,]+ samples not read/),
  });
});

test.each(['loopback --out -', 'tx data --to -'])('%s hears Ctrl-C in a long gap', async (line) => {
  const { child, ended } = start(folderWithData().folder, `${line} --frame-bytes 64 --gap 1e9`);
  await once(child.stdout, 'data');
  child.stdout.resume();
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('Interrupted') });
});
