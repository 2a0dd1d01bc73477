import { Transform, type TransformCallback } from 'node:stream';
import { SampleDecoder } from '../dsp/sample-format.js';
import { isReal, type SampleFormat, sampleFormatSchema } from '../dsp/sample-layout.js';
import { type Gap, TransferError } from '../modem/gap.js';
import { LINK_FIELDS, type LinkOptions } from '../modem/options.js';
import { Reassembler } from '../modem/reassembler.js';
import type { ReceivedFrame } from '../modem/receiver/received-frame.js';
import { Receiver } from '../modem/receiver/receiver.js';
import { optionalFunction, parseOptions } from '../options.js';

export interface ReceiveStreamOptions extends LinkOptions {
  /** Of the samples that go in. Default `'cf32'`. A real format, such as `'rs16'`, implies `real`. */
  format?: SampleFormat;
  /** Called for every frame whose header was read, whether it passed its check or not. */
  onFrame?: (frame: ReceivedFrame) => void;
  /** Called for every run of lost frames; the stream then goes on. Without it, a loss is a TransferError. */
  onGap?: (gap: Gap) => void;
}

const FIELDS = {
  ...LINK_FIELDS,
  format: sampleFormatSchema.default('cf32'),
  onFrame: optionalFunction<(frame: ReceivedFrame) => void>(),
  onGap: optionalFunction<(gap: Gap) => void>(),
};

function failOn(gap: Gap): never {
  throw new TransferError(gap);
}

function attempt(work: () => void, done: TransformCallback): void {
  try {
    work();
  } catch (error) {
    done(error as Error);
    return;
  }
  // A turn of the event loop, so that timers and aborts are heard when the samples come from memory.
  setImmediate(done);
}

/** The bytes of I/Q samples in, the payloads of checked frames out. */
export function createReceiveStream(options: ReceiveStreamOptions = {}): Transform {
  const { format, onFrame, onGap = failOn, ...link } = parseOptions(FIELDS, options);
  const decoder = new SampleDecoder(format);
  const receiver = new Receiver({ ...link, real: link.real || isReal(format) });
  const reassembler = new Reassembler(onGap);

  const deliver = (frames: ReceivedFrame[]): void => {
    for (const frame of frames) {
      onFrame?.(frame);
      if (reassembler.accept(frame) && frame.length > 0) stream.push(frame.payload);
    }
  };
  const finish = (): void => {
    deliver(receiver.flush());
    reassembler.end(receiver.counts);
  };
  const stream: Transform = new Transform({
    transform: (bytes: Buffer, _encoding, done) =>
      attempt(() => deliver(receiver.push(decoder.push(bytes))), done),
    flush: (done) => attempt(finish, done),
  });
  return stream;
}
