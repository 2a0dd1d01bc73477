import { ahead, type Fields, PROTOCOL } from '../protocol.js';

const CELL_BYTES = PROTOCOL.cellChips / 8;
const PACKET_CELLS = PROTOCOL.tailBytes / CELL_BYTES;
/**
 * How much of the link's time may be unconfirmed. Less would leave the link idle while a status is on its way;
 * more would delay a stop, and cost more after a damaged packet.
 */
const WINDOW_SECONDS = 0.1;
const LEAST_WINDOW_BYTES = 3 * PROTOCOL.tailBytes;

export interface ChipPacket {
  firstCell: number;
  chips: Uint8Array;
  silentCells: number;
  endsFrame: boolean;
}

interface Entry extends ChipPacket {
  endCell: number;
  /** Of the last time that it was sent. */
  serial: number;
}

/** Keeps chips until the board has them, sends them as its credit allows, and again where they were lost. */
export class ChipQueue {
  /** These counts do not wrap. */
  queuedCells = 0;
  receivedCells = 0;
  playedCells = 0;
  private readonly entries: Entry[] = [];
  /** How many of the entries are on their way. */
  private sent = 0;
  private readonly windowBytes: number;

  /** `send` returns the packet's serial number. */
  constructor(
    private readonly bufferCells: number,
    linkBytesPerSecond: number,
    private readonly send: (packet: ChipPacket) => number,
  ) {
    this.windowBytes = Math.max(LEAST_WINDOW_BYTES, WINDOW_SECONDS * linkBytesPerSecond);
  }

  get awaitsConfirmation(): boolean {
    return this.sent > 0;
  }

  /** Whether a whole buffer of cells is already waiting. */
  get isFull(): boolean {
    return this.queuedCells - this.receivedCells >= this.bufferCells;
  }

  /** A frame and the silence after it. Either may be empty. */
  add(chips: Uint8Array, silentCells: number): void {
    let at = 0;
    let silenceLeft = silentCells;
    do {
      const part = chips.subarray(at, at + PROTOCOL.tailBytes);
      at += part.length;
      const atEnd = at === chips.length;
      const silence = atEnd ? Math.min(silenceLeft, PACKET_CELLS) : 0;
      silenceLeft -= silence;
      const firstCell = this.queuedCells;
      this.queuedCells += part.length / CELL_BYTES + silence;
      const packet = { firstCell, chips: part, silentCells: silence, endsFrame: atEnd };
      this.entries.push({ ...packet, endCell: this.queuedCells, serial: 0 });
    } while (at < chips.length || silenceLeft > 0);
    this.pump();
  }

  /** Whether a board can have come this far: counts only rise, and none passes the one that feeds it. */
  isPossible(status: Fields<'status'>): boolean {
    const received = ahead(status.receivedCells, this.receivedCells);
    const played = ahead(status.playedCells, this.playedCells);
    return (
      received >= 0 &&
      played >= 0 &&
      this.receivedCells + received <= this.queuedCells &&
      this.playedCells + played <= this.receivedCells + received
    );
  }

  count(status: Fields<'status'>): void {
    this.receivedCells += ahead(status.receivedCells, this.receivedCells);
    this.playedCells += ahead(status.playedCells, this.playedCells);
  }

  takeStatus(status: Fields<'status'>): void {
    const { entries } = this;
    this.count(status);
    while (entries.length > 0 && entries[0].endCell <= this.receivedCells) {
      entries.shift();
      this.sent = Math.max(0, this.sent - 1);
    }
    // The link keeps its order. If the board has seen something later, this one is lost, and it drops the rest.
    if (this.sent > 0 && ahead(status.serial, entries[0].serial) >= 0) this.sent = 0;
    this.pump();
  }

  private pump(): void {
    let bytes = 0;
    for (const [index, entry] of this.entries.entries()) {
      bytes += entry.chips.length;
      if (bytes > this.windowBytes || entry.endCell > this.playedCells + this.bufferCells) return;
      if (index < this.sent) continue;
      entry.serial = this.send(entry);
      this.sent++;
    }
  }
}
