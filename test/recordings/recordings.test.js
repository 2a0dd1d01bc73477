// Recordings made by a release must open in every later one. Never make these files again.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, MAIN, ROOT, scratchFolder } from '../support/command.js';

function receive(name, ...flags) {
  const { run, read } = scratchFolder();
  const { status, stdout } = run(process.execPath, [
    MAIN,
    'rx',
    '--from',
    join(ROOT, 'test/recordings', name),
    '--frames',
    'log',
    ...flags,
  ]);
  return { status, text: stdout, codes: jsonLines(read('log')).map((frame) => frame.code) };
}

test('version 1: the bent-square codes in the long form, with no outer code', () => {
  const codes = ['bent-128', 'bent-120', 'bent-112', 'bent-96', 'bent-64', 'uncoded'];
  expect(receive('v1-codes.cs8')).toEqual({
    status: 0,
    text: codes.map((code) => `Sent in ${code}.\n`).join(''),
    codes,
  });
});

test('version 1: both forms with two parity words, which each frame needs for one inverted word', () => {
  const codes = ['bent-128', 'bent-64', 'kerdock-120', 'dg-112', 'dg-96', 'mm-16'];
  expect(receive('v1-outer.cs8')).toEqual({
    status: 0,
    text: codes.map((code) => `Sent in ${code}.\n`).join(''),
    codes,
  });
});

test('version 1: a SigMF archive in rrc, with a key schedule', () => {
  expect(receive('v1-rrc.sigmf', '--key', '1e4b', '--key-schedule', '7')).toMatchObject({
    status: 0,
    text: 'Two frames.\n',
  });
});

test('version 1: rect', () => {
  expect(receive('v1-rect.cu8', '--waveform', 'rect')).toMatchObject({ status: 0, text: 'Hi' });
});

test('version 1: quasi-cyclic and error-block outer codes, each frame with one inverted word', () => {
  expect(receive('v1-companion-outer.cs8')).toMatchObject({
    status: 0,
    text: 'qc:45,10\nqc:91,12\nleb:4\nleb:hamming\n',
  });
});

test("version 1: the last six of a message's ten packets", () => {
  expect(receive('v1-packets.cs8', '--user', '2')).toMatchObject({ status: 0, text: 'From user 2.\n' });
});
