import type { Session } from '../../../firmware-bridge/host/session.js';
import { PROTOCOL } from '../../../firmware-bridge/protocol.js';
import { WORD_CHIPS } from '../../codes/word-code.js';
import type { SignalInfo } from '../../files/recording.js';
import type { Burst } from '../../modem/bursts.js';
import type { EncodedFrame } from '../../modem/frame.js';
import type { ChipSink, DeviceCounts } from '../radio.js';
import { DEFAULT_SAMPLES_PER_CHIP } from '../rates.js';

/** A long gap is queued in parts of this many cells. */
const SILENCE_CELLS = 1 << 14;

/** The first chip in the top bit, and 1 for +1. */
function bitsOf(frame: EncodedFrame): Uint8Array {
  const bits = new Uint8Array((frame.words * WORD_CHIPS) / 8);
  const chips = new Float32Array(WORD_CHIPS);
  for (let word = 0; word < frame.words; word++) {
    frame.writeWord(word, chips);
    const cover = frame.coverOf(word);
    for (let chip = 0; chip < WORD_CHIPS; chip++) {
      if (chips[chip] * cover[chip] > 0) bits[(word * WORD_CHIPS + chip) >> 3] |= 0x80 >> (chip & 7);
    }
  }
  return bits;
}

export class BoardSink implements ChipSink {
  readonly info: SignalInfo;
  readonly counts: DeviceCounts;
  readonly failure: AbortSignal;
  /** Frames that were taken, with the cell at which each ends. */
  private queued: { burst: Burst; endCell: number }[] = [];
  private closed = false;

  /** `shared` leaves the session open for its source. */
  constructor(
    readonly label: string,
    private readonly session: Session,
    chipRateHz: number,
    private readonly shared: boolean,
  ) {
    this.info = { waveform: 'rect', chipRateHz, samplesPerChip: DEFAULT_SAMPLES_PER_CHIP };
    this.counts = session.counts;
    this.failure = session.failure;
  }

  get unplayed(): Burst[] {
    return this.queued.filter(({ endCell }) => endCell > this.session.playedCells).map(({ burst }) => burst);
  }

  async sendBurst(burst: Burst, stop: AbortSignal): Promise<void> {
    let chips = bitsOf(burst.frame);
    let silence = Math.ceil(burst.gapChips / PROTOCOL.cellChips);
    const endCell = this.session.queuedCells + (8 * chips.length) / PROTOCOL.cellChips;
    do {
      const part = Math.min(silence, SILENCE_CELLS);
      await this.session.play(chips, part, stop);
      if (stop.aborted) return;
      chips = new Uint8Array(0);
      silence -= part;
    } while (silence > 0);
    this.queued = this.queued.filter((frame) => frame.endCell > this.session.playedCells);
    this.queued.push({ burst, endCell });
  }

  async close(stop: AbortSignal): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    try {
      if (!stop.aborted) await this.session.drain(stop);
    } finally {
      if (!this.shared || stop.aborted) await this.session.close();
    }
  }
}
