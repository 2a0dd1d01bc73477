import { Duplex } from 'node:stream';
import { encodeSamples } from '../dsp/sample-format.js';
import { isReal, type SampleFormat, sampleFormatSchema } from '../dsp/sample-layout.js';
import { BLOCK_SAMPLES } from '../dsp/samples.js';
import { TRANSMIT_FIELDS, type TransmitOptions } from '../modem/options.js';
import { Transmitter } from '../modem/transmitter.js';
import { parseOptions } from '../options.js';

export interface TransmitStreamOptions extends TransmitOptions {
  /** Of the samples that come out. Default `'cf32'`. A real format, such as `'rs16'`, implies `real`. */
  format?: SampleFormat;
}

type Done = (error?: Error | null) => void;

/** Not a Transform: that would turn a whole chunk into samples at once, hundreds of megabytes of them. */
class TransmitStream extends Duplex {
  private wanted = false;
  private finishWrite: Done | undefined;

  constructor(
    private readonly transmitter: Transmitter,
    private readonly format: SampleFormat,
  ) {
    super();
  }

  override _write(bytes: Buffer, _encoding: BufferEncoding, done: Done): void {
    this.transmitter.write(bytes);
    this.finishWrite = done;
    this.pump();
  }

  override _final(done: Done): void {
    this.transmitter.end();
    done();
    this.pump();
  }

  override _read(): void {
    this.wanted = true;
    // A turn of the event loop, so that timers and aborts are heard when the reader never waits.
    setImmediate(() => this.pump());
  }

  override _destroy(error: Error | null, done: Done): void {
    this.wanted = false;
    this.releaseWriter(error ?? new Error('the stream was destroyed before its data was sent'));
    done(error);
  }

  private releaseWriter(error?: Error): void {
    const done = this.finishWrite;
    this.finishWrite = undefined;
    done?.(error);
  }

  /** One block for each request. A write is only finished when its samples have all been taken. */
  private pump(): void {
    if (!this.wanted) return;
    const samples = this.transmitter.read(new Float32Array(2 * BLOCK_SAMPLES));
    if (samples.length > 0 || this.transmitter.done) {
      this.wanted = false;
      this.push(samples.length > 0 ? encodeSamples(samples, this.format) : null);
    } else {
      this.releaseWriter();
    }
  }
}

/** Bytes in, the bytes of I/Q samples out. The stream is one transfer. */
export function createTransmitStream(options: TransmitStreamOptions = {}): Duplex {
  const { format, ...transmit } = parseOptions(
    { ...TRANSMIT_FIELDS, format: sampleFormatSchema.default('cf32') },
    options,
  );
  return new TransmitStream(new Transmitter({ ...transmit, real: transmit.real || isReal(format) }), format);
}
