// Needs Debian's gnuradio.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, ROOT, scratchFolder } from '../support/command.js';
import { bytesOf, energyOf } from '../support/signals.js';

const DATA = Buffer.from(bytesOf(20 * 256));

test.each([
  ['gmsk', 'bent-128', 2, 0.08, 1.0001],
  ['rrc', 'bent-96', 4, -0.095, 0.9999],
  ['rect', 'bent-120', 4, 0.02, 1.00005],
])("%s frames in %s pass through GNU Radio's channel model", (waveform, code, sps, cfo, epsilon) => {
  const { bentwave, run, read } = scratchFolder();
  const link = `--waveform ${waveform} --sps ${sps}`;
  const ebn0Db = 8;
  bentwave(`tx --to sent.cf32 --code ${code} ${link}`, DATA);
  const energyPerBit =
    energyOf(new Float32Array(new Uint8Array(read('sent.cf32')).buffer)) / (8 * DATA.length);
  const settings = {
    noise_voltage: Math.sqrt(energyPerBit / 10 ** (ebn0Db / 10)),
    frequency_offset: cfo / sps,
    epsilon,
    taps: [[0.6, -0.8], ...Array(3 * sps).fill([0, 0]), [0.2, 0.2]],
    noise_seed: 1,
  };
  const channel = run('/usr/bin/python3', [
    join(ROOT, 'test/interop/gnuradio_channel.py'),
    'sent.cf32',
    'heard.cf32',
    JSON.stringify(settings),
  ]);
  expect(channel.status, channel.stderr).toBe(0);

  expect(bentwave(`rx --from heard.cf32 --frames log ${link}`)).toMatchObject({ status: 0, bytes: DATA });
  for (const frame of jsonLines(read('log'))) {
    expect(frame.cfo).toBeCloseTo(cfo, 4);
    expect(Math.abs(frame.ebn0Db - ebn0Db)).toBeLessThan(1);
  }
});
