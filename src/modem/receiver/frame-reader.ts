import { type Belief, beliefOf } from '../../codes/belief.js';
import { bitsPerWord, WORD_CHIPS, type WordCode } from '../../codes/word-code.js';
import type { FrameForm } from '../form.js';
import { coverOf, PILOT } from '../scrambler.js';
import type { Demodulator, WordFit, WordPlace } from './demodulator.js';
import type { Rake } from './rake.js';
import type { Track } from './tracker.js';
import { chipSnrOf, isWeak, WordLevels } from './word-levels.js';

/** Work that pauses for input. It yields the position that the input must reach before it can go on. */
export type Waiting<Result> = Generator<number, Result, void>;

/** A run of words in one code. */
export interface Part {
  firstWord: number;
  count: number;
  code: WordCode;
  key: number;
  /** Whether an outer code can fill in a word that is erased. */
  hasParity?: boolean;
}

export interface Watcher {
  /** The words, if they need not be decoded. */
  known?: readonly bigint[];
  /** The descrambled soft chips of word `word` of the part. */
  onWord?(word: number, inPhase: Float32Array): void;
  /** Asked while weak words outnumber the others by `weakWords`, over some stretch that ends at sample `end`. */
  givesUp?(weakWords: number, end: number): boolean;
}

/** A weak word is as often wrong as right, so the loops trust it less. */
const WEAK_WORD_WEIGHT = 0.4;
/** After this many the signal has gone, and the loops coast until it is back. */
const COASTING_WORDS = 4;

/** Reads the words of one frame in order, and keeps what a second look at them needs. */
export class FrameReader {
  /** The chips of the last word fitted. */
  readonly decided = new Float32Array(WORD_CHIPS);
  correctedChips = 0;
  private readonly places: WordPlace[] = [];
  private readonly fits: WordFit[] = [];
  private weakWords = 0;
  private readonly lateSamples: number;

  constructor(
    private readonly demodulator: Demodulator,
    readonly track: Track,
    readonly form: FrameForm,
    /** Only where the frame came on several paths. */
    private readonly rake?: Rake,
  ) {
    this.lateSamples = rake?.latestDelay ?? 0;
  }

  /** Ec/N0 as a ratio. */
  get chipSnr(): number {
    return chipSnrOf(this.fits);
  }

  /** Es/N0 of a word as a ratio, by the preamble alone. */
  get preambleSnr(): number {
    return WORD_CHIPS * chipSnrOf(this.fits.slice(0, this.form.preambleWords));
  }

  /** The sample at which a word that was read begins, or the one after the last. */
  startOf(word: number): number {
    return (this.places[word] ?? this.track.next).start;
  }

  /** In nats, how much better a part's decided words explain its chips than the best words would explain noise. */
  evidenceOf(part: Part): number {
    let nats = 0;
    for (const { inPhase, power } of this.fitsOf(part)) {
      const fitNats = inPhase > 0 ? (WORD_CHIPS * inPhase * inPhase) / (2 * power) : 0;
      nats += fitNats - Math.LN2 * bitsPerWord(part.code);
    }
    return nats;
  }

  *readPreamble(): Waiting<void> {
    for (let word = 0; word < this.form.preambleWords; word++) {
      const place = this.track.next;
      const latest = place.start + this.lateSamples;
      if (!this.demodulator.hasWord(latest)) yield this.demodulator.endOf(latest);
      this.demodulate(word, place);
      this.keep(place, PILOT, this.demodulator.fit(PILOT), 1);
    }
  }

  /** The part must come next. Fewer than its words are returned if the watcher gives up. */
  *read({ firstWord, count, code, key }: Part, watcher: Watcher = {}): Waiting<bigint[]> {
    const { demodulator, decided } = this;
    const wordBits = bitsPerWord(code);
    const indices: bigint[] = [];
    while (indices.length < count) {
      const place = this.track.next;
      if (this.weakWords > 0 && watcher.givesUp?.(this.weakWords, place.start)) break;
      const latest = place.start + this.lateSamples;
      if (!demodulator.hasWord(latest)) yield demodulator.endOf(latest);
      this.demodulate(firstWord + indices.length, place);
      watcher.onWord?.(indices.length, demodulator.inPhase);
      const index =
        watcher.known?.[indices.length] ??
        code.decodeBounded?.(demodulator.inPhase, key) ??
        code.decode(demodulator.inPhase, key);
      indices.push(index);
      code.spread(index, key, decided);
      const fit = demodulator.fit(decided);
      // Uncoded chips have many levels, and nothing corrects them.
      if (code.constantAmplitude) this.correctedChips += fit.wrongChips;
      const weak = isWeak(fit, wordBits);
      this.weakWords = weak ? this.weakWords + 1 : Math.max(0, this.weakWords - 1);
      this.keep(place, decided, fit, weak ? WEAK_WORD_WEIGHT * Number(this.weakWords < COASTING_WORDS) : 1);
    }
    return indices;
  }

  /**
   * A second look at a part, with phase and timing smoothed over all words so far.
   * Words that were never read are unknown.
   *
   * @param turnAt radians to add at each word of the part
   */
  beliefs(
    { firstWord, count, code, key, hasParity = false }: Part,
    reachNats: number,
    turnAt?: (word: number) => number,
  ): Belief[] {
    const places = this.track.smoothed();
    const levels = new WordLevels(this.fits);
    return Array.from({ length: count }, (_, word): Belief => {
      const fit = this.fits[firstWord + word];
      const natsPerScore = fit ? levels.natsPerScore(fit, code, hasParity) : 0;
      if (!(natsPerScore > 0)) return { indices: [0n], chances: [0] };
      const place = places[firstWord + word];
      place.radians += turnAt?.(word) ?? 0;
      this.demodulate(firstWord + word, place);
      return beliefOf(
        code.candidates(this.demodulator.inPhase, key, reachNats / natsPerScore),
        natsPerScore,
        reachNats,
      );
    });
  }

  /** Of the words of a part that were read. */
  fitsOf({ firstWord, count }: Part): WordFit[] {
    return this.fits.slice(firstWord, firstWord + count);
  }

  /** Takes the carrier to be half a cycle further at some words of a part. */
  turnOver({ firstWord }: Part, isTurned: (word: number) => boolean): void {
    for (let word = firstWord; word < this.places.length; word++) {
      if (isTurned(word - firstWord)) this.places[word].radians += Math.PI;
    }
  }

  /** Measures the words that were misread again, against those that were `sent`. */
  amend({ firstWord, code, key }: Part, indices: readonly bigint[], sent: readonly bigint[]): void {
    for (let word = 0; word < indices.length; word++) {
      if (indices[word] === sent[word]) continue;
      const fit = this.revisit(firstWord + word, code, sent[word], key);
      if (code.constantAmplitude)
        this.correctedChips += fit.wrongChips - this.fits[firstWord + word].wrongChips;
      this.fits[firstWord + word] = fit;
    }
  }

  /** Brings a word's soft chips back into the demodulator, and the chips of `index` into `decided`. */
  revisit(word: number, code: WordCode, index: bigint, key: number): WordFit {
    this.demodulate(word, this.places[word]);
    code.spread(index, key, this.decided);
    return this.demodulator.fit(this.decided);
  }

  private demodulate(word: number, place: WordPlace): void {
    const cover = coverOf(word, this.form.preambleWords);
    if (this.rake) this.rake.demodulate(word, place, cover);
    else this.demodulator.demodulate(place, cover);
  }

  private keep(place: WordPlace, decided: Float32Array, fit: WordFit, weight: number): void {
    this.places.push(place);
    this.fits.push(fit);
    this.track.advance(fit, weight);
    this.rake?.advance(decided, fit, weight);
  }
}
