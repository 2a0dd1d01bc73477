// Tries an excerpt under other settings, the cheap and likely ones first.
import { isReal, type SampleFormat, withParts } from '../../dsp/sample-layout.js';
import { PERIOD_CHIPS, PREAMBLE_PERIODS } from '../../modem/preamble.js';
import { WAVEFORM_NAMES, type WaveformName } from '../../modem/waveforms.js';
import { type Sighting, sightingsIn, TRANSFORM_SIZES } from './comb-search.js';
import { examine, type Reading } from './examine.js';
import { type Finding, firstChange, type Setup } from './finding.js';
import { type RankedFormat, rankFormats } from './format-ranking.js';
import { linkIn } from './guesses.js';
import { EXCERPT_SAMPLES, type Excerpt } from './input-watch.js';
import { tidied } from './occupancy.js';
import { preambleAt } from './preamble-finder.js';
import { bytesOf, readAs } from './readings.js';
import { tryLink } from './trial.js';
import { isWhiteNoise } from './whiteness.js';

/** Formats that describe the bytes within this many bits a byte of the best are worth a try. */
const RIVAL_BITS = 0.5;
const MOST_FORMATS = 3;
/** A signal near full scale looks much alike in all formats, and the given one then comes first. */
const GIVEN_BITS = 0.15;
/** Of an excerpt or a format that is not the likeliest. */
const RIVAL_SAMPLES = EXCERPT_SAMPLES / 8;
const MOST_SIGHTINGS = 4;
const MOST_PREAMBLES = 2;
/** A comb this good is fitted at once, without a look at the slower rates. */
const CLEAR_SCORE = 100;
/** A preamble with no header behind it is believed only if the pattern is nearly all that repeats there. */
const CONVINCING_SHARE = 0.75;

/** It pauses often, and passes on each finding as it is made. */
type Hunt = Generator<Finding | undefined, void, void>;

/** The best first, and one for each preamble. */
function distinct(sightings: Sighting[], tried: readonly Sighting[]): Sighting[] {
  const kept: Sighting[] = [];
  for (const sighting of sightings.sort((a, b) => b.score - a.score)) {
    const isSame = ({ middle, samplesPerChip }: Sighting): boolean =>
      Math.abs(samplesPerChip / sighting.samplesPerChip - 1) < 0.01 &&
      Math.abs(middle - sighting.middle) < PREAMBLE_PERIODS * PERIOD_CHIPS * samplesPerChip;
    if (!kept.some(isSame) && !tried.some(isSame)) kept.push(sighting);
  }
  return kept;
}

export class FrameHunt {
  readonly ranked: readonly RankedFormat[];
  /** Those worth a try, the likeliest first. */
  private readonly formats: SampleFormat[];
  private readonly bytes: Uint8Array;
  /** Those in which the excerpt has turned out to be white noise. */
  private readonly blank = new Set<SampleFormat>();

  constructor(
    private readonly excerpt: Excerpt,
    private readonly isEnd: boolean,
    private readonly given: Setup,
    private readonly isLikeliest: boolean,
  ) {
    this.bytes = bytesOf(excerpt, given.format);
    const ranked = rankFormats(this.bytes, given.format);
    this.ranked = ranked;
    const within = (bits: number): SampleFormat[] =>
      ranked
        .filter(({ bitsPerByte }) => bitsPerByte < ranked[0].bitsPerByte + bits)
        .map(({ format }) => format);
    const favoured = within(GIVEN_BITS).filter((format) => format === given.format);
    this.formats = [...new Set([...favoured, ...within(RIVAL_BITS).slice(0, MOST_FORMATS), given.format])];
  }

  /** Changes the format alone, to the likeliest. This reaches as far into the noise as the receiver does. */
  byFormat(): Hunt {
    return this.trying(this.formats.slice(0, 1), []);
  }

  /**
   * Changes the waveform alone, or to an unlikelier format. That can mislead: rect decodes a gmsk that lies a quarter
   * of the chip rate off centre, and a complex signal read as real is one at twice the rate.
   */
  byLongShots(): Hunt {
    const { formats, given } = this;
    return this.trying(
      [...formats.slice(1), this.sibling],
      WAVEFORM_NAMES.filter((name) => name !== given.link.waveform),
    );
  }

  /** Looks for a preamble at any rate and centre, and follows it. It ends with the first format that shows one. */
  *byPreamble(triesSibling: boolean): Hunt {
    for (const format of [...this.formats, ...(triesSibling ? [this.sibling] : [])]) {
      if (yield* this.preamblesIn(this.reading(format))) return;
    }
  }

  /** Real for complex, or the other way round. The values alone do not tell these apart. */
  private get sibling(): SampleFormat {
    return withParts(this.formats[0], isReal(this.formats[0]) ? 'complex' : 'real');
  }

  private reading(format: SampleFormat): Reading {
    const { excerpt, given, bytes } = this;
    const most = this.isLikeliest && format === this.formats[0] ? EXCERPT_SAMPLES : RIVAL_SAMPLES;
    const samples =
      format === given.format ? excerpt.samples.subarray(0, 2 * most) : readAs(bytes, format, most);
    return { format, samples, isEnd: this.isEnd && samples.length < 2 * most };
  }

  private *trying(formats: SampleFormat[], waveforms: WaveformName[]): Hunt {
    const { given } = this;
    const setups = [
      ...waveforms.map((waveform) => ({ ...given, link: { ...given.link, waveform } })),
      ...formats
        .filter((format) => format !== given.format)
        .map((format) => ({ format, link: linkIn(format, given) })),
    ];
    for (const setup of setups.filter(({ format }) => !this.blank.has(format))) {
      const { decodes } = yield* tryLink(this.reading(setup.format).samples, setup.link);
      if (decodes) yield { cause: firstChange(given, setup) ?? 'unknown', evidence: 'frame', setup };
    }
  }

  private *preamblesIn(reading: Reading): Generator<Finding | undefined, boolean, void> {
    const tidy = tidied(reading.samples);
    if (isWhiteNoise(tidy, isReal(reading.format))) {
      this.blank.add(reading.format).add(withParts(reading.format, 'real'));
      return false;
    }
    const sightings: Sighting[] = [];
    const tried: Sighting[] = [];
    let found = 0;
    for (const size of TRANSFORM_SIZES) {
      sightings.push(...sightingsIn(tidy, size));
      yield;
      const isLast = size === TRANSFORM_SIZES.at(-1);
      const worthy = distinct(sightings, tried).filter(({ score }) => isLast || score > CLEAR_SCORE);
      for (const sighting of worthy.slice(0, isLast ? MOST_SIGHTINGS : MOST_PREAMBLES)) {
        tried.push(sighting);
        const preamble = preambleAt(tidy, sighting, this.given.link.waveform);
        const finding = preamble && (yield* examine(reading, preamble, this.given));
        const isBelieved =
          finding && (finding.evidence !== 'preamble' || preamble.fit.share > CONVINCING_SHARE);
        yield isBelieved ? finding : undefined;
        if (isBelieved && ++found === MOST_PREAMBLES) return true;
      }
    }
    return found > 0;
  }
}
