// Needs sox and Debian's python3-scipy.
import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { wavHeaders } from '../../src/files/wav/header.js';
import { MAIN, scratchFolder } from '../support/command.js';
import { bytesOf, largestDifference, transmit } from '../support/signals.js';

const DATA = Buffer.from(bytesOf(40));
const ARRIVED = { status: 0, bytes: DATA };
const floatsIn = (bytes) => new Float32Array(new Uint8Array(bytes).buffer);

const SCIPY = `
import sys, numpy, scipy.io.wavfile
rate, data = scipy.io.wavfile.read('air.wav')
if data.dtype == numpy.uint8: data = (data - 128.0) / 128
elif data.dtype.kind == 'i': data = data / numpy.iinfo(data.dtype).max
assert rate == 96000
sys.stdout.buffer.write(data.astype('<f4').tobytes())`;
const WAVE = `
import wave
file = wave.open('air.wav')
print(file.getnchannels(), 8 * file.getsampwidth(), file.getframerate(), file.getnframes())`;

test.each(['cu8', 'cs16', 'cs24', 'cs32', 'cf32', 'cf64', 'ru8', 'rs16', 'rs24', 'rf32'])(
  'sox, SciPy and Python read our %s without a warning',
  (format) => {
    const { bentwave, run } = scratchFolder();
    const real = format[0] === 'r';
    bentwave(`tx --to air.wav --format ${format} --rate 96k --sps 4.1`, DATA);
    const sent = transmit(DATA, { samplesPerChip: 4.1, real });
    const expected = real ? sent.filter((_, i) => i % 2 === 0) : sent;
    for (const read of [run('sox', ['air.wav', '-t', 'f32', '-']), run('/usr/bin/python3', ['-c', SCIPY])]) {
      expect(read.stderr).toBe('');
      expect(largestDifference(floatsIn(read.bytes), expected)).toBeLessThan(
        format[1] === 'u' ? 0.015 : 1e-4,
      );
    }
    if (format[1] === 'f') return;
    const facts = `${real ? 1 : 2} ${format.slice(2)} 96000 ${sent.length / 2}\n`;
    expect(run('/usr/bin/python3', ['-c', WAVE]).stdout).toBe(facts);
  },
);

test.each([
  '-b 8 -e unsigned',
  '-b 16 -e signed',
  '-b 24 -e signed',
  '-b 32 -e signed',
  '-b 64 -e float',
  '-b 16 -e signed -B',
  '-b 24 -e signed -B',
])("we read sox's WAV with %s", (options) => {
  const { bentwave, run, write } = scratchFolder();
  write('air.f32', transmit(DATA, { samplesPerChip: 4 }));
  run('sh', ['-c', `sox -R -r 192k -c 2 air.f32 ${options} air.wav`]);
  expect(bentwave('rx --from air.wav --chip-rate 48k')).toMatchObject(ARRIVED);
});

test('a real signal survives pipes through sox, which changes its rate and makes it stereo', () => {
  const command = '"$0" "$1"';
  const line = [
    `${command} tx --to wav:- --real --rate 48k --chip-rate 8k --offset 10k`,
    // Longer than opening waits for a header.
    '(sleep 1; sox -R -t wav - -t wav -r 44100 -c 2 -)',
    `${command} rx --from - --real --chip-rate 8k --offset 10k`,
  ].join(' | ');
  expect(scratchFolder().run('sh', ['-c', line, process.execPath, MAIN], { input: DATA })).toMatchObject(
    ARRIVED,
  );
});

test('sox reads our RF64 header', () => {
  const { run, write, path } = scratchFolder();
  const header = wavHeaders({ format: 'cs16', sampleRateHz: 2e6, frequencyHz: 915e6 })(5 * 2 ** 30);
  write('big.wav', header);
  truncateSync(path('big.wav'), header.length + 5 * 2 ** 30);
  expect(run('sox', ['--i', '-s', 'big.wav'])).toMatchObject({ stdout: `${5 * 2 ** 28}\n`, stderr: '' });
});
