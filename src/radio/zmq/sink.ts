// Samples to a ZeroMQ PULL or SUB socket.
import { setTimeout } from 'node:timers/promises';
import type { Push, XPublisher } from 'zeromq';
import { encodeSamples } from '../../dsp/sample-format.js';
import type { SampleFormat } from '../../dsp/sample-layout.js';
import { DeviceError, quote } from '../../errors.js';
import type { SignalInfo } from '../../files/recording.js';
import type { RadioRequest, SampleSink } from '../radio.js';
import { parseZmqAddress } from './address.js';
import { describeStream, Link, loadZeromq, TURN_MS, unlessLate, WaitNotice } from './link.js';

/** Whole samples in every format, as GNU Radio demands. It queues 1,000 messages, whatever their size. */
const MESSAGE_BYTES = 1 << 16;
/**
 * ZeroMQ does not tell when its queue has drained. But the queue holds one message, so when the third empty
 * message gets in, the second has been taken, and all that went before the first is with the kernel.
 */
const FLUSH_MESSAGES = 3;
/**
 * When an ipc socket hangs up, a receiver whose queue is full discards what the kernel still holds. Linux
 * charges each write over 500 bytes of the socket's 208 KiB, so this many push the samples out of it.
 */
const IPC_FLUSH_MESSAGES = 1024;
/** A flowgraph's filters hold samples back until more come. This much silence pushes the last frame through. */
const TAIL_SAMPLES = 1 << 15;

class ZmqSink implements SampleSink {
  readonly label: string;
  readonly info: SignalInfo & { format: SampleFormat };
  readonly counts = { overflows: 0, underflows: 0, badPackets: 0 };
  private readonly notice: WaitNotice;
  private isSubscribed = false;

  constructor(
    private readonly link: Link<Push | XPublisher>,
    request: RadioRequest,
  ) {
    this.label = link.address.label;
    this.info = describeStream(request);
    this.notice = new WaitNotice(request.warn);
  }

  async write(samples: Float32Array, stop: AbortSignal): Promise<void> {
    if (!(await this.deliverSamples(samples, stop)) && !stop.aborted) {
      throw new DeviceError(`the receiver at ${this.label} left before the end`);
    }
  }

  private async deliverSamples(samples: Float32Array, stop: AbortSignal): Promise<boolean> {
    const bytes = encodeSamples(samples, this.info.format);
    for (let at = 0; at < bytes.length && !stop.aborted; at += MESSAGE_BYTES) {
      // A copy, since ZeroMQ reads it later, from its own thread.
      if (!(await this.deliver(Buffer.from(bytes.subarray(at, at + MESSAGE_BYTES)), stop))) return false;
    }
    return true;
  }

  async close(stop: AbortSignal): Promise<void> {
    if (this.link.socket.closed) return;
    const messages = this.link.address.path ? IPC_FLUSH_MESSAGES : FLUSH_MESSAGES;
    try {
      // A receiver may well leave now, having all that it wanted.
      await this.deliverSamples(new Float32Array(2 * TAIL_SAMPLES), stop);
      for (let i = 0; i < messages; i++) await this.deliver(Buffer.alloc(0), stop);
    } finally {
      this.link.close();
    }
  }

  /** False after `stop`, or if the receiver has left. */
  private async deliver(message: Buffer, stop: AbortSignal): Promise<boolean> {
    const { link, label, notice } = this;
    const publishes = link.address.pattern === 'pub';
    for (let turn = 0; !stop.aborted && !link.isDeserted; turn++) {
      if (!publishes && link.peersMet > 1) {
        notice.sayOnce(`A second receiver at ${label} takes samples from the first; use ,pub to serve both.`);
      }
      if (await (publishes ? this.publish(message, turn) : this.offer(message))) {
        notice.progressed();
        return true;
      }
      notice.waiting(
        link.peersMet > 0
          ? `Waiting for the receiver at ${label} to take samples.`
          : link.describeWait(publishes ? 'SUB' : 'PULL'),
      );
    }
    return false;
  }

  private async offer(message: Buffer): Promise<boolean> {
    const sent = this.link.socket.send(message).then(() => true);
    return (await unlessLate(sent, this.label)) ?? false;
  }

  /** What is published before the first subscription is lost, so this waits for it. */
  private async publish(message: Buffer, turn: number): Promise<boolean> {
    if (!this.isSubscribed) {
      const parts = await unlessLate((this.link.socket as XPublisher).receive(), this.label);
      if (!parts) return false;
      const key = parts[0].toString('utf8', 1);
      if (key)
        throw new DeviceError(
          `the receiver at ${this.label} wants the key ${quote(key)}; leave its key empty`,
        );
      this.isSubscribed = true;
    }
    if (await this.offer(message)) return true;
    // A full publisher refuses at once, and gives no sign when it has room again.
    await setTimeout(Math.min(turn, TURN_MS));
    return false;
  }
}

export async function openSink(text: string, request: RadioRequest): Promise<SampleSink> {
  const address = parseZmqAddress(text, ['push', 'pub'], 'bind');
  const { Push, XPublisher } = await loadZeromq();
  // With `immediate`, nothing is queued for a receiver that is not there yet.
  const options = { sendHighWaterMark: 1, sendTimeout: TURN_MS, immediate: true };
  const socket =
    address.pattern === 'pub'
      ? new XPublisher({ ...options, noDrop: true, receiveTimeout: TURN_MS })
      : new Push(options);
  const link = new Link(socket, address);
  await link.open();
  return new ZmqSink(link, request);
}
