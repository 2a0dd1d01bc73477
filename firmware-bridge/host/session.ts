import { type Fields, PROTOCOL, STATE } from '../protocol.js';
import { type ChipPacket, ChipQueue } from './chip-queue.js';
import { complaintAboutSamples, complaintAboutStatus } from './complaints.js';
import type { Connection, PacketListener } from './connection.js';
import { type BoardRates, type Capabilities, type SessionPlan, start } from './handshake.js';
import { TICK_MS } from './link.js';
import type { Packet } from './packets.js';
import { SampleQueue, type SampleRun } from './sample-queue.js';

const PING_TICKS = 100 / TICK_MS;
const SILENT_MS = 1500;
/** Longer, so that a board that is gone is not taken for a bad link. */
const STUCK_MS = 2000;
const STOP_MS = 500;

/** A running board: its heartbeat, its counters and its two streams. */
export class Session implements PacketListener {
  readonly counts = { overflows: 0, underflows: 0, badPackets: 0 };
  private readonly id: number;
  private readonly chips: ChipQueue;
  private readonly samples: SampleQueue;
  private serial = 0;
  private status?: Fields<'status'>;
  /** Boot chatter, and what an earlier session left in the port, are no fault of the link. */
  private earlierBadPackets = 0;
  private ticksSinceSent = 0;
  private ticksSinceHeard = 0;
  private ticksUnconfirmed = 0;
  private ticksUnplayed = 0;
  private closing?: Promise<void>;

  constructor(
    private readonly connection: Connection,
    { lastSession, bufferCells, linkBytesPerSecond }: Capabilities,
    private readonly plan: SessionPlan,
  ) {
    this.id = (lastSession + 1) >>> 0 || 1;
    this.chips = new ChipQueue(bufferCells, linkBytesPerSecond, (packet) => this.sendChips(packet));
    this.samples = new SampleQueue((firstByte) => connection.send('resend', { session: this.id, firstByte }));
  }

  get failure(): AbortSignal {
    return this.connection.failure;
  }

  get queuedCells(): number {
    return this.chips.queuedCells;
  }

  get playedCells(): number {
    return this.chips.playedCells;
  }

  async start(): Promise<BoardRates> {
    const rates = await start(this.connection, this.id, this.plan);
    this.earlierBadPackets = this.connection.badPackets;
    this.connection.listener = this;
    return rates;
  }

  /** Queues a frame of whole cells and the silence after it, and waits while much is queued. */
  async play(chips: Uint8Array, silentCells: number, stop: AbortSignal): Promise<void> {
    this.failure.throwIfAborted();
    if (stop.aborted) return;
    this.chips.add(chips, silentCells);
    await this.connection.wait(() => !this.chips.isFull, stop);
  }

  /** Waits until the last chip has left the pin. */
  async drain(stop: AbortSignal): Promise<void> {
    // A cell counts as played when it begins.
    await this.play(new Uint8Array(0), 1, stop);
    await this.connection.wait(() => this.chips.playedCells === this.chips.queuedCells, stop);
  }

  /** Empty after `stop`. What came before a failure is given before the failure is thrown. */
  async read(stop: AbortSignal): Promise<SampleRun[]> {
    await this.connection.wait(() => !this.samples.isEmpty, stop);
    return stop.aborted ? [] : this.samples.take();
  }

  /** Silences the board, and lets go of the link. It never fails. */
  close(): Promise<void> {
    this.closing ??= this.stop().finally(() => this.connection.link.close());
    return this.closing;
  }

  private async stop(): Promise<void> {
    const { connection, id } = this;
    connection.listener = undefined;
    const last = await connection
      .ask(
        () => connection.send('stop', { session: id }),
        (packet): packet is Packet<'status'> => packet.name === 'status' && packet.state !== STATE.running,
        STOP_MS,
      )
      .catch(() => undefined);
    if (last?.session === id) {
      this.status = last;
      this.chips.count(last);
    }
    this.updateCounts();
  }

  packet(packet: Packet): void {
    if (packet.name === 'status') this.takeStatus(packet);
    else if (packet.name === 'samples' && packet.session === this.id) this.takeSamples(packet);
  }

  tick(): void {
    const { connection, chips, samples } = this;
    samples.tick();
    this.updateCounts();
    this.ticksUnconfirmed = chips.awaitsConfirmation ? this.ticksUnconfirmed + 1 : 0;
    const isDueToPlay = chips.playedCells < chips.queuedCells && !chips.awaitsConfirmation;
    this.ticksUnplayed = isDueToPlay ? this.ticksUnplayed + 1 : 0;
    // A ping behind the last chips is what shows that they were lost.
    if (++this.ticksSinceSent >= (chips.awaitsConfirmation ? 1 : PING_TICKS)) {
      connection.send('ping', { session: this.id, serial: this.nextSerial() });
    }
    const stuckTicks = Math.max(this.ticksUnconfirmed, this.plan.sampleRateHz ? samples.idleTicks : 0);
    if (++this.ticksSinceHeard * TICK_MS > SILENT_MS) {
      connection.fail(
        `has not answered for ${SILENT_MS / 1000} s: it was unplugged, has lost power or has hung`,
      );
    } else if (stuckTicks * TICK_MS > STUCK_MS) {
      connection.fail(
        `has let no data through for ${STUCK_MS / 1000} s, and damaged ${this.counts.badPackets} packets; check the cable, its ground and --baud`,
      );
    } else if (this.ticksUnplayed * TICK_MS > STUCK_MS + (1000 * PROTOCOL.cellChips) / this.plan.chipRateHz) {
      connection.fail(`has played nothing of what it holds for ${STUCK_MS / 1000} s; reset it`);
    }
  }

  private nextSerial(): number {
    this.ticksSinceSent = 0;
    return ++this.serial;
  }

  private sendChips({ firstCell, chips, silentCells, endsFrame }: ChipPacket): number {
    const serial = this.nextSerial();
    const fields = { session: this.id, serial, firstCell, silentCells, endsFrame: Number(endsFrame) };
    this.connection.send('chips', fields, chips);
    return serial;
  }

  private takeStatus(status: Fields<'status'>): void {
    const complaint = complaintAboutStatus(status, this.id, this.chips);
    if (complaint) {
      this.connection.fail(complaint);
      return;
    }
    if (status.receivedCells !== this.status?.receivedCells) this.ticksUnconfirmed = 0;
    if (status.playedCells !== this.status?.playedCells) this.ticksUnplayed = 0;
    this.ticksSinceHeard = 0;
    this.status = status;
    this.updateCounts();
    this.chips.takeStatus(status);
  }

  private takeSamples(packet: Packet<'samples'>): void {
    const complaint = complaintAboutSamples(packet, this.samples.gapBefore(packet.firstByte), this.plan);
    if (complaint) this.connection.fail(complaint);
    else this.samples.add(packet);
  }

  private updateCounts(): void {
    const { counts, status } = this;
    // An overrun on the board also shows here, as a gap.
    counts.overflows = Math.max(status?.overruns ?? 0, this.samples.overflows);
    counts.underflows = status?.underruns ?? 0;
    counts.badPackets = (status?.badPackets ?? 0) + this.connection.badPackets - this.earlierBadPackets;
  }
}
