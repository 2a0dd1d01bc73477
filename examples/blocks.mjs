// Transmitter, channel and receiver, a block of samples at a time, with nothing from Node.
import { Channel, Receiver, Transmitter } from 'bentwave/core';

const transmitter = new Transmitter({ code: 'bent-112', frameBytes: 11 });
const channel = new Channel({ delayChips: 300.4, cfo: -0.06, clockPpm: 50, noisePower: 4, seed: 7 });
const receiver = new Receiver();

function show(frames) {
  for (const { sequence, ok, payload, correctedChips } of frames) {
    const outcome = ok
      ? `${JSON.stringify(new TextDecoder().decode(payload))}, ${correctedChips} chips corrected`
      : 'lost';
    console.log(`frame ${sequence}: ${outcome}`);
  }
}

transmitter.write(new TextEncoder().encode('Hello over the air'));
transmitter.end();
const buffer = new Float32Array(2 * 4096);
for (let block = transmitter.read(buffer); block.length > 0; block = transmitter.read(buffer)) {
  show(receiver.push(channel.push(block)));
}
show(receiver.push(channel.flush()));
show(receiver.flush());
