import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { Receiver, Transmitter } from '../dist/src/core.js';
import { joinArrays } from '../dist/src/dsp/arrays.js';
import { GaussianNoise } from '../dist/src/dsp/gaussian-noise.js';
import { Random } from '../dist/src/dsp/random.js';
import { burstOf, frameOnAir } from './air.mjs';
import { cpuSeconds, expectStatus, ONE_CORE, startBentwave, withFolder } from './command.mjs';
import { buildPeer, NO_LIQUID } from './liquid.mjs';
import { printTable, printTarget } from './report.mjs';

const PAYLOAD_BYTES = 64;
const EBN0_DB = 8;
/** Different frames, which the file repeats. */
const STREAM_FRAMES = 100;
/** Of a file for `rx`: just under 2 GB of cf32. */
const FILE_SAMPLES = 240e6;
const TX_FRAMES = 30_000;
const WINDOW_SECONDS = 0.25;
const ROUNDS = 3;
const RATIOS = { frames: 4, noise: 1.2, tx: 3 };
const TITLES = { tx: 'tx', frames: 'rx on frames', noise: 'rx on noise' };

const random = new Random(1);
const frameSamples = () => burstOf(new Uint8Array(PAYLOAD_BYTES), {}).length / 2;

/** As liquid_speed.c times it: `step` does some work and returns how many samples that was. */
function rateInWindow(step) {
  const start = cpuSeconds();
  let samples = 0;
  do samples += step();
  while (cpuSeconds() - start < WINDOW_SECONDS);
  return samples / (cpuSeconds() - start) / 1e6;
}

/** liquid-dsp runs in the rounds of all three jobs, so three windows a round give both as many tries. */
function rateInMemory(step) {
  return Math.max(rateInWindow(step), rateInWindow(step), rateInWindow(step));
}

async function timeCommand(samples, args, status, expected = '') {
  const result = expectStatus(await startBentwave(args, { prefix: ONE_CORE }).done, status);
  if (!result.messages.includes(expected)) throw new Error(`not every frame arrived: ${result.messages}`);
  return { command: samples / result.cpuSeconds / 1e6, wall: samples / result.seconds / 1e6 };
}

/** Each job prepares its input, and returns a function that times the library and the command once. */
function receiveJob(path, stream, frames) {
  const copies = Math.floor((2 * FILE_SAMPLES) / stream.length);
  for (let copy = 0; copy < copies; copy++) appendFileSync(path('air.cf32'), stream);
  const receiver = new Receiver();
  const step = () => {
    if (receiver.push(stream).filter(({ ok }) => ok).length < frames - 1) throw new Error('frames were lost');
    return stream.length / 2;
  };
  const outcome = frames > 0 ? [0, `in ${(copies * frames).toLocaleString('en-US')} frames`] : [1];
  return async () => ({
    library: rateInMemory(step),
    ...(await timeCommand((copies * stream.length) / 2, ['rx', '--from', path('air.cf32')], ...outcome)),
  });
}

function framesJob(path) {
  const frames = Array.from({ length: STREAM_FRAMES }, () =>
    frameOnAir(random.bytes(PAYLOAD_BYTES), EBN0_DB, random, {}),
  );
  return receiveJob(path, joinArrays(Float32Array, frames), STREAM_FRAMES);
}

function noiseJob(path) {
  const noise = new Float32Array(1 << 23);
  new GaussianNoise(1).addTo(noise, 1);
  return receiveJob(path, noise, 0);
}

function transmitJob(path) {
  const data = random.bytes(TX_FRAMES * PAYLOAD_BYTES);
  writeFileSync(path('data'), data);
  writeFileSync(path('less'), data.subarray(0, data.length / 10));
  const transmitter = new Transmitter({ frameBytes: PAYLOAD_BYTES, gapChips: 0 });
  const block = new Float32Array(1 << 16);
  const step = () => {
    transmitter.write(data.subarray(0, 100 * PAYLOAD_BYTES));
    let samples = 0;
    for (let part = transmitter.read(block); part.length > 0; part = transmitter.read(block))
      samples += part.length / 2;
    return samples;
  };
  const send = (frames, file, to) =>
    timeCommand(
      frames * frameSamples(),
      ['tx', path(file), '--frame-bytes', `${PAYLOAD_BYTES}`, '--gap', '0', '--to', to],
      0,
    );
  return async () => {
    rmSync(path('air.cf32'), { force: true });
    const toFile = (await send(TX_FRAMES / 10, 'less', path('air.cf32'))).command;
    return { library: rateInMemory(step), ...(await send(TX_FRAMES, 'data', '-')), toFile };
  };
}

/** The highest of each number. */
function bestOf(results) {
  const best = (key, value) =>
    typeof value === 'number' ? Math.max(...results.map((result) => result[key])) : value;
  return Object.fromEntries(Object.entries(results[0]).map(([key, value]) => [key, best(key, value)]));
}

/** liquid-dsp runs between our rounds, so that both meet the same load. */
async function measureAll(path) {
  const runPeer = buildPeer('liquid_speed', path);
  const ours = {};
  const peerRounds = [];
  for (const [name, job] of Object.entries({ frames: framesJob, noise: noiseJob, tx: transmitJob })) {
    const run = job(path);
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      rounds.push(await run());
      peerRounds.push(runPeer?.() ?? []);
    }
    ours[name] = bestOf(rounds);
    rmSync(path('air.cf32'));
  }
  return { ours, peers: peerRounds[0].map((_, i) => bestOf(peerRounds.map((round) => round[i]))) };
}

export async function measureSpeed() {
  const { ours, peers } = await withFolder(measureAll);
  const own = (name, key) => ({
    name,
    frameSamples: frameSamples(),
    tx: ours.tx[key],
    frames: ours.frames[key],
    noise: ours.noise[key],
  });
  const rows = [
    own('Bentwave, library in memory', 'library'),
    own('Bentwave, whole command', 'command'),
    own('the same by the wall clock', 'wall'),
    ...peers.map((peer) => ({ ...peer, name: `liquid-dsp ${peer.version} ${peer.name}` })),
  ].map(({ name, frameSamples, tx, noise, frames, goodShare = 1 }) => [
    name,
    frameSamples,
    ...[tx, frames, noise].map((rate) => rate.toFixed(1)),
    ((frames * goodShare * 8 * PAYLOAD_BYTES) / frameSamples).toFixed(2),
  ]);
  printTable(
    `Speed in MS/s of CPU time, ${ONE_CORE.length > 0 ? 'on one core' : 'NOT held to one core: taskset is missing'}`,
    [['', 'samples a frame', ...Object.values(TITLES), 'rx payload, Mbit/s'], ...rows],
  );
  console.log(
    `tx throws its samples away, as liquid-dsp does. Into a file it makes ${ours.tx.toFile.toFixed(0)} MS/s.`,
  );
  if (peers.length === 0) return console.log(NO_LIQUID);
  for (const [job, ratio] of Object.entries(RATIOS)) {
    const fastest = Math.max(...peers.map((peer) => peer[job]));
    const [command, library] = [ours[job].command / fastest, ours[job].library / fastest];
    printTarget(
      `${TITLES[job]} at least ${ratio}× liquid-dsp's fastest`,
      `${command.toFixed(2)}×, and ${library.toFixed(2)}× in memory`,
      command >= ratio,
    );
  }
}
