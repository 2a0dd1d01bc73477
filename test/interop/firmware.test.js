import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { encodePacket, PacketReader } from '../../firmware-bridge/host/packets.js';
import { PACKETS } from '../../firmware-bridge/protocol.js';
import { FIRMWARE_FILE } from '../../firmware-bridge/uf2.js';
import { buildUf2 } from '../../scripts/firmware.mjs';
import { Random } from '../../src/dsp/random.js';
import { ROOT, scratchFolder } from '../support/command.js';
import { anyJunk, anyPacket } from '../support/lying-board.js';
import { runs } from '../support/seeded-runs.js';
import { bytesOf } from '../support/signals.js';
import { terminalAt } from './support/pty.js';

test('the UF2 that ships is what the source builds', () => {
  expect(buildUf2().equals(readFileSync(join(ROOT, FIRMWARE_FILE))), 'run `npm run firmware`').toBe(true);
});

function startPosixBoard({ path }) {
  const core = join(ROOT, 'firmware-bridge/core');
  const sources = readdirSync(core).flatMap((name) => (name.endsWith('.c') ? [join(core, name)] : []));
  const flags =
    '-std=c2x -O1 -Wall -Wextra -Werror -fsanitize=undefined,bounds-strict -fno-sanitize-recover=all';
  const layer = join(ROOT, 'test/interop/support/posix-board.c');
  execFileSync('gcc', [...flags.split(' '), ...sources, layer, '-o', path('board')]);
  const board = spawn(path('board'), { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void board.kill());
  board.stdin.on('error', () => {});
  return board;
}

test('the portable core runs on another hardware layer, with other capabilities', async () => {
  const folder = scratchFolder();
  const board = startPosixBoard(folder);
  const terminal = await terminalAt(folder.path('port'));
  terminal.stdout.pipe(board.stdin);
  board.stdout.pipe(terminal.stdin);
  folder.write('in', bytesOf(900));
  const trip = await folder.start(
    'loopback in --via serial:port --chip-rate 500k --frame-bytes 700 --out out',
  );
  expect([trip.status, folder.read('out')], trip.stderr).toEqual([0, folder.read('in')]);
  const refused = await folder.start('rx --from serial:port --adc iq');
  expect(refused.stderr).toContain('the POSIX process on serial:port has 1 ADC input, not 2');
  expect(refused.status).toBe(2);
});

test('no run of packets, however senseless, upsets the core', async () => {
  const board = startPosixBoard(scratchFolder());
  const random = new Random(1);
  const pick = (values) => values[random.uint32() % values.length];
  const packets = Array.from({ length: 8000 }, () => {
    const name = pick(Object.keys(PACKETS));
    const value = () => pick([0, 0, 1, 1, 1, 2, 512, 8192, 2 ** 31, 2 ** 32 - 1, random.uint32()]);
    const fields = Object.fromEntries(PACKETS[name].fields.map((field) => [field, value()]));
    const wire = encodePacket(name, fields, random.bytes(pick([0, 0, 1, 2, 2, 30, 1024, 1060, 1500])));
    return pick([wire, wire, wire, wire.subarray(0, 9)]);
  });
  board.stdin.write(Buffer.concat([...packets, encodePacket('start', { session: 12_345 })]));
  const reader = new PacketReader();
  const answered = new Promise((resolve) =>
    board.stdout.on(
      'data',
      (bytes) => reader.push(bytes).some(({ session }) => session === 12_345) && resolve('alive'),
    ),
  );
  expect(await Promise.race([answered, once(board, 'exit')])).toBe('alive');
  expect(reader.badPackets).toBe(0);
});

test('after any packets and junk, the core starts the next session', async () => {
  const board = startPosixBoard(scratchFolder());
  const reader = new PacketReader();
  const ended = once(board, 'exit');
  let hear;
  board.stdout.on('data', (bytes) => reader.push(bytes).map((packet) => hear(packet)));
  let session = 1000;
  const inSession = fc.tuple(anyPacket, fc.boolean()).map(([{ name, tail, ...fields }, isOwn]) => {
    return () => encodePacket(name, isOwn ? { ...fields, session } : fields, tail);
  });
  const piece = fc.oneof(
    { weight: 4, arbitrary: inSession },
    anyJunk.map((junk) => () => junk),
  );
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 20 }), async (pieces) => {
    const wire = pieces.map((make) => make());
    session++;
    const started = new Promise((resolve) => {
      hear = (packet) => packet.name === 'started' && packet.session === session && resolve(packet.accepted);
    });
    const start = encodePacket('start', { session, chipRateHz: 250_000, sampleRateHz: 500_000, channels: 1 });
    board.stdin.write(Buffer.concat([...wire, start]));
    expect(await Promise.race([started, ended])).toBe(1);
  });
  await fc.assert(property, runs(150));
  expect(reader.badPackets).toBe(0);
});
