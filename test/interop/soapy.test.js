// The whole command, through koffi and the real SoapySDR library, against support/soapy_loop.cpp.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { Random } from '../../dist/src/dsp/random.js';
import { openSink, openSource } from '../../dist/src/radio/soapy.js';
import { MAIN, scratchFolder } from '../support/command.js';
import { buildLoopModule } from './support/soapy-loop.js';

const DATA = Buffer.from(new Random(5).bytes(600));
const LOOP = 'soapy:driver=loop,log=log';
const ON_AIR = '--freq 915M --gain 10';
const NEVER = new AbortController().signal;
const warn = (message) => expect.fail(message);
const SOON = { timeout: 30_000, interval: 10 };

const moduleFolder = mkdtempSync(join(tmpdir(), 'bentwave-soapy-'));
beforeAll(() => void Object.assign(process.env, buildLoopModule(moduleFolder)), 120_000);
afterAll(() => rmSync(moduleFolder, { recursive: true }));
afterEach(() => void vi.unstubAllEnvs());

function bench() {
  const scratch = scratchFolder();
  const { read, path } = scratch;
  scratch.write('data', DATA);
  return {
    ...scratch,
    log: () => (existsSync(path('log')) ? String(read('log')).trim().split('\n') : []),
    floats: (name) => new Float32Array(new Uint8Array(read(name)).buffer),
    start(line) {
      const run = scratch.start(line, null);
      return { child: run.child, done: run.then(({ status, stderr }) => ({ status, stderr })) };
    },
  };
}

describe('tx', () => {
  test.each([
    ['cf32', ''],
    ['cs16', ',confirm=1'],
  ])('sends every sample as %s%s, and saturates those beyond full scale', async (format, args) => {
    const { path, floats, log } = bench();
    const samples = Float32Array.from(new Random(2).bytes(300_002), (byte) => (byte - 128) / 64);
    const settings = { format, frequencyHz: 915e6, gainDb: 10 };
    const sink = await openSink(`driver=loop,log=${path('log')},record=${path('air')}${args}`, {
      settings,
      warn,
    });
    await sink.write(samples.subarray(0, 14), NEVER);
    await sink.write(samples.subarray(14), NEVER);
    await sink.close(NEVER);
    const air = floats('air');
    expect(air.length).toBeGreaterThanOrEqual(samples.length);
    const error = (value, i) => Math.abs(value - Math.max(-1, Math.min(1, samples[i] ?? 0)));
    expect(air.findIndex((value, i) => error(value, i) > 2 / 2048)).toBe(-1);
    expect(log().slice(-2)).toEqual(['tx active 0', 'closed']);
  });

  test('uses the rate, frequency and gain that the device really set', () => {
    const { bentwave, log } = bench();
    // The error is 0.3 cycles a chip, three times what the receiver could follow.
    const args = 'record=air.cf32,rate_factor=1.1,tune_error=150e3,antenna=B,channel=1,bandwidth=1.5M';
    const sent = bentwave(
      `tx data --to ${LOOP},${args} --freq 915M --gain 11 --rate 2M --chip-rate 500k --json`,
    );
    expect(JSON.parse(sent.stdout).device).toMatchObject({
      sampleRateHz: 2.2e6,
      chipRateHz: 5e5,
      gainDb: 10,
    });
    expect(sent.stderr).toMatch(/2.2M samples a second, not 2M.*915.15M Hz, not 915M.*gain of 10 dB/s);
    expect(log()).toEqual(expect.arrayContaining(['tx antenna B', 'tx bandwidth 1500000', 'tx channel 1']));
    expect(bentwave('rx --from air.cf32 --sps 4.4').bytes).toEqual(DATA);
  });

  test('puts the signal at --freq plus --offset, wherever the device really tuned', () => {
    const { bentwave, log } = bench();
    const rates = '--rate 4M --chip-rate 1M';
    const send = (args, offset) =>
      bentwave(`tx data --to ${LOOP},${args} ${ON_AIR} ${rates} --offset ${offset} --json`);
    const sent = send('record=air.cf32,tune_error=150e3', '-1M');
    expect(JSON.parse(sent.stdout).device).toMatchObject({ frequencyHz: 915e6, offsetHz: -1e6 });
    expect(sent.stderr).toContain('the signal at 914M Hz');
    expect(bentwave(`rx --from air.cf32 ${rates} --offset -1M`).bytes).toEqual(DATA);
    expect(send('tune_error=150e3', '-1.5M').stderr).toContain('too far to mix out');
    expect(send('mtu=64', '1.6M')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('-1.5M to 1.5M Hz'),
    });
    expect(log().at(-1)).toBe('closed');
    expect(bentwave(`loopback data --via ${LOOP} ${ON_AIR} --sps 4 --offset 600k`).status).toBe(0);
  });

  test('counts underflows, and fails for them', () => {
    const { status, stdout, stderr } = bench().bentwave(`tx data --to ${LOOP},underflows=2 ${ON_AIR} --json`);
    expect([status, JSON.parse(stdout).device.underflows]).toEqual([1, 2]);
    expect(stderr).toContain('2 underflows');
  });

  test('hands over all it has when its input pauses, and the silence is no underflow', async () => {
    const { start, log, bentwave } = bench();
    const { child, done } = start(`tx --to ${LOOP},record=air.cf32 ${ON_AIR}`);
    child.stdin.write(DATA);
    await vi.waitFor(() => expect(log().at(-1)).toMatch(/^tx ended/), SOON);
    const { samples } = JSON.parse(bentwave('tx --to two.cf32 --json', DATA.subarray(0, 512)).stdout);
    expect(Number(log().at(-1).split(' ')[2])).toBeGreaterThan(samples);
    child.stdin.end(DATA);
    expect(await done).toMatchObject({ status: 0 });
    expect(bentwave('rx --from air.cf32').bytes).toEqual(Buffer.concat([DATA, DATA]));
  });

  test('a second Ctrl-C does not leave the transmitter on', async () => {
    const { start, log } = bench();
    const { child, done } = start(`tx data --to ${LOOP},mtu=64,buffers=9999,realtime=1 ${ON_AIR} --rate 10k`);
    await vi.waitFor(() => expect(log()).toContain('tx active 1'), SOON);
    const impatience = setInterval(() => child.kill('SIGINT'), 1);
    await done.finally(() => clearInterval(impatience));
    expect(log().slice(-2)).toEqual(['tx active 0', 'closed']);
  });

  test('drops what is queued on Ctrl-C', async () => {
    const { start, log, read } = bench();
    // The whole transfer fits in the device's queue, and would take half a minute.
    const { child, done } = start(`tx data --to ${LOOP},record=air,mtu=64,buffers=9999 ${ON_AIR} --rate 10k`);
    await vi.waitFor(() => expect(read('air').length).toBeGreaterThan(0), SOON);
    child.kill('SIGINT');
    expect(await done).toMatchObject({ status: 1, stderr: expect.stringContaining('Interrupted') });
    expect(read('air').length / 8).toBeLessThan(100_000);
    expect(log().slice(-2)).toEqual(['tx active 0', 'closed']);
  });
});

describe('rx', () => {
  test.each(['cf32', 'cs16'])(
    'receives %s at the true rate and frequency, and counts overflows',
    (format) => {
      const { bentwave, read, log } = bench();
      bentwave('tx data --to air.sc16q11 --sps 3.6');
      const from = `${LOOP},play=air.sc16q11,rate_factor=0.9,tune_error=-150e3,overflows=3`;
      const { status, stdout, stderr } = bentwave(
        `rx --from ${from} --freq 915M --rate 2M --chip-rate 500k --format ${format} --once --out back --json`,
      );
      expect([status, read('back')]).toEqual([0, DATA]);
      expect(JSON.parse(stdout)).toMatchObject({
        correctedChips: 0,
        device: { sampleRateHz: 1.8e6, overflows: 3 },
      });
      expect(stderr).toContain('3 overflows');
      expect(log()).toEqual([
        'rx frequency 914850000',
        'rx agc 1',
        'rx channel 0',
        'rx active 1',
        'rx active 0',
        'closed',
      ]);
    },
  );

  test('closes the device on Ctrl-C', async () => {
    const { start, log } = bench();
    const { child, done } = start('rx --from soapy:log=log');
    await vi.waitFor(() => expect(log()).toContain('rx active 1'), SOON);
    child.kill('SIGINT');
    expect(await done).toMatchObject({ status: 1, stderr: expect.stringContaining('No frame found') });
    expect(log().slice(-2)).toEqual(['rx active 0', 'closed']);
  });

  test('reads the device while its caller does not yield', async () => {
    const { path, log } = bench();
    // The fault is only a mark in the log, 20 blocks in.
    const address = `driver=loop,log=${path('log')},fault=error,after=400000`;
    const source = await openSource(address, { settings: {}, warn });
    for await (const _ of source.blocks(NEVER)) {
      const giveUpMs = Date.now() + SOON.timeout;
      while (!log().includes('rx fault error') && Date.now() < giveUpMs)
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      expect(log()).toContain('rx fault error');
      break;
    }
    await source.close();
  });
});

test('loopback --via returns the file, with a setting for each direction', () => {
  const { bentwave, read, log } = bench();
  const via = `${LOOP},rate_factor=1.05,tx_antenna=A,rx_antenna=B,rx_gain=30`;
  const { status, stdout } = bentwave(`loopback data --via ${via} ${ON_AIR} --out back --json`);
  expect([status, read('back')]).toEqual([0, DATA]);
  expect(JSON.parse(stdout)).toMatchObject({
    framesOk: 3,
    chipErrors: 0,
    device: { underflows: 0, gainDb: 10, rxGainDb: 30 },
  });
  expect(log()).toEqual(
    expect.arrayContaining([
      'tx antenna A',
      'tx gain 10',
      'rx antenna B',
      'rx agc 0',
      'rx gain 30',
      'closed',
    ]),
  );
});

describe('a device that fails', () => {
  test.for([
    ['silent', /(gave|took) no samples for 1.5 s/],
    ['stuck', /the driver has not answered for 2 s/],
    ['error', /STREAM_ERROR/],
  ])('by being %s ends each command with the cause, and is stopped', async ([fault, cause]) => {
    const [sending, listening, both] = [bench(), bench(), bench()];
    listening.bentwave('tx data --to air.sc16q11');
    const device = (after) => `${LOOP},fault=${fault},after=${after}`;
    const results = await Promise.all([
      sending.start(`tx data --to ${device(50_000)} ${ON_AIR}`).done,
      listening.start(`rx --from ${device(200_000)},play=air.sc16q11 --out back`).done,
      both.start(`loopback data --via ${device(200_000)} ${ON_AIR}`).done,
    ]);
    for (const result of results) expect(result).toEqual({ status: 1, stderr: expect.stringMatching(cause) });
    expect(sending.log()).toContain('tx active 0');
    expect(listening.read('back')).toEqual(DATA.subarray(0, 256));
  });
});

test.each([
  [`tx data --to ${LOOP} --freq 915M`, 2, 'needs both --freq and --gain'],
  [`tx data --to ${LOOP} --freq 3G --gain 3`, 2, '--freq must be from 1M to 2G Hz'],
  [`tx data --to ${LOOP} --freq 1G --gain 61`, 2, '--gain must be from 0 to 60 dB'],
  [`tx data --to ${LOOP},tune_error=1e6 ${ON_AIR}`, 2, 'too far to mix out'],
  [`rx --from ${LOOP},antenna=C`, 2, 'antenna= must be one of A, B'],
  [`rx --from ${LOOP},channel=2`, 2, 'channel= must be below 2'],
  [`rx --from ${LOOP} --format cs8`, 2, 'streams cs16, cf32, not cs8'],
  [`loopback --via ${LOOP},half_duplex=1 ${ON_AIR}`, 2, 'cannot send and receive at once'],
  [`rx --from ${LOOP},fault=open`, 1, 'usb_claim_interface error -6'],
  [`rx --from ${LOOP},fault=tune --freq 1G`, 1, 'PLL \\u{1b}[31mnot locked'],
  ['rx --from soapy:driver=hackrf', 1, 'apt install soapysdr0.8-module-hackrf'],
  ['rx --from soapy:serial=9', 1, 'no SDR was found'],
])('%s exits with %d, and starts no stream', (line, expected, message) => {
  const { bentwave, log } = bench();
  const { status, stderr } = bentwave(line);
  expect([status, stderr]).toEqual([expected, expect.stringMatching(/^bentwave: .*\n$/)]);
  expect(stderr).toContain(message);
  expect(log().join()).not.toContain('active');
});

describe('devices', () => {
  test('lists each radio, and asks no driver that would search a network', () => {
    const { bentwave, path, read } = bench();
    vi.stubEnv('SOAPY_LOOP_SEARCHES', path('searches')).stubEnv('SOAPY_LOOP_SERIALS', '12');
    const { devices, problems } = JSON.parse(bentwave('devices --json').stdout);
    expect(devices).toContainEqual({ address: 'soapy:driver=loop,serial=2', description: 'Loop, number 2' });
    expect(problems).toContainEqual(expect.stringContaining('not asked (plutosdr, remote)'));
    expect(bentwave('rx --from soapy:')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('soapy:driver=loop,serial=1 or soapy:driver=loop,serial=2'),
    });
    expect(String(read('searches'))).toBe('driver=loop\ndriver=uhd, type=b200\n'.repeat(2));
  });

  test('names an attached radio that lacks its module or its device file, and finds a Pluto by USB', () => {
    const { run, write } = bench();
    const usb = (number, vendor, product) =>
      `P: /devices/usb9/9-${number}\nE: SUBSYSTEM=usb\nA: idVendor=${vendor}\nA: idProduct=${product}\nA: busnum=9\nA: devnum=${number}\n`;
    write('usb', [usb(1, '1d50', '6089'), usb(2, '0456', 'b673')].join('\n'));
    const { stdout, stderr } = run('umockdev-run', ['-d', 'usb', '--', process.execPath, MAIN, 'devices']);
    expect(stdout).toMatch(/^soapy:driver=plutosdr +ADALM-Pluto$/m);
    expect(stderr).toMatch(/HackRF One is attached, but its module is missing.*soapysdr0.8-module-hackrf/);
    expect(stderr).toContain("HackRF One is attached, but cannot use '/dev/bus/usb/009/001'");
  });
});
