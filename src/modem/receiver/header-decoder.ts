import type { Belief } from '../../codes/belief.js';
import { likeliestReadings } from '../../codes/likeliest.js';
import { codeNamed, nameOfCode } from '../../codes/registry.js';
import { fromDb } from '../../dsp/decibels.js';
import { type FrameShape, fitsFrame } from '../body.js';
import { type FrameForm, LONG_FORM, SHORT_FORM } from '../form.js';
import {
  canBegin,
  decodeHeader,
  encodeHeader,
  type Header,
  isKnownVersion,
  sequenceField,
} from '../header.js';
import { nameOfOuter } from '../outer.js';
import type { FrameReader, Part, Waiting } from './frame-reader.js';

/** Noise seldom has this much evidence a word, and nor has a header under another key. */
const LEAST_WORD_NATS = -1;
/** Above this Es/N0 it was not noise that spoiled a header, so no list will mend it. */
const CLEAR_WORD_SNR = fromDb(16);
/** More than these find almost nothing. The long header has more words to be in doubt about. */
const MOST_CHECKS = new Map([
  [LONG_FORM, 1024],
  [SHORT_FORM, 256],
]);
/** The check and the fields' ranges rule out nearly all readings, so the lists may reach further than a body's. */
const REACH_NATS = 10;
/** In radians. Wrong words hold the loop where it was, so the phase may be this far off by the header's end. */
const TWISTS = [0, 0.5, -0.5];
/** The header's check passes one wrong reading in 4,096, so a reading far likelier than that is the true one. */
const BELIEVED_CHANCE = 0.002;
/** An expected header is taken if it fits within this many nats of the best words, and believed within half if no other does. */
const EXPECTED_NATS = 12;
const EXPECTED_FRAMES = 4;

export interface ReadHeader {
  fields: Header;
  words: readonly bigint[];
  /** Undefined for a version or a code that this release does not know. */
  shape: FrameShape | undefined;
  /** So unlikely a reading that only the body's check can confirm it. */
  isGuess: boolean;
  /** It stands at the body's first word. */
  reader: FrameReader;
}

export interface HeaderSearch {
  /** A reader at the start of the frame. */
  open(): FrameReader;
  key: number;
  /** A header that fails its check is not worth a second look if its words have less evidence. */
  leastNats: number;
  /** Of the latest good frame, if its transfer goes on. */
  previous?: Header;
}

function knownShape(header: Header): FrameShape | undefined {
  const [code, outer] = [nameOfCode(header.code), nameOfOuter(header.outer)];
  if (!isKnownVersion(header) || !code || !outer) return undefined;
  const shape = { code, outer, length: header.length };
  return fitsFrame(shape) ? shape : undefined;
}

function partOf({ preambleWords, headerWords, headerCode }: FrameForm, key: number): Part {
  return { firstWord: preambleWords, count: headerWords, code: codeNamed(headerCode), key };
}

/** Reads the frame's start again with these words as pilots, since wrong ones have misled the loops. */
export function* readAs(search: HeaderSearch, fields: Header): Waiting<ReadHeader> {
  const reader = search.open();
  const words = encodeHeader(reader.form, fields);
  yield* reader.readPreamble();
  yield* reader.read(partOf(reader.form, search.key), { known: words });
  return { fields, words, shape: knownShape(fields), isGuess: false, reader };
}

/** Those that may follow the previous header and fit nearly as well as the best words, the best first. */
function* readExpected(search: HeaderSearch, part: Part, bestNats: number): Waiting<ReadHeader[]> {
  const { previous } = search;
  const fitting: { header: ReadHeader; shortfall: number }[] = [];
  for (let i = 0; previous && i < 2 * EXPECTED_FRAMES; i++) {
    const sequence = sequenceField(previous.sequence + 1 + (i >> 1));
    const header = yield* readAs(search, { ...previous, sequence, last: i & 1 });
    const shortfall = bestNats - header.reader.evidenceOf(part);
    if (shortfall < EXPECTED_NATS) fitting.push({ header, shortfall });
  }
  return fitting
    .sort((a, b) => a.shortfall - b.shortfall)
    .map(({ header, shortfall }) => ({
      ...header,
      isGuess: fitting.length > 1 || shortfall > EXPECTED_NATS / 2,
    }));
}

function possibleFirst(form: FrameForm, { indices, chances }: Belief): Belief {
  const isPossible = indices.map((index) => canBegin(form, index));
  const left = chances.reduce((rest, chance, rank) => (isPossible[rank] ? rest : rest - chance), 1);
  return {
    indices: indices.filter((_, rank) => isPossible[rank]),
    chances: chances.filter((_, rank) => isPossible[rank]).map((chance) => chance / left),
  };
}

function* readListed(search: HeaderSearch, reader: FrameReader, part: Part): Waiting<ReadHeader | undefined> {
  for (const twist of TWISTS) {
    let checks = 0;
    const turnAt = (word: number): number =>
      (twist * (word + part.firstWord / 2)) / (part.count - 1 + part.firstWord / 2);
    const [first, ...rest] = reader.beliefs(part, REACH_NATS, turnAt);
    for (const { indices, chance } of likeliestReadings([possibleFirst(reader.form, first), ...rest])) {
      const fields = decodeHeader(reader.form, indices);
      if (fields && knownShape(fields)) {
        return { ...(yield* readAs(search, fields)), isGuess: chance < BELIEVED_CHANCE };
      }
      if (++checks === MOST_CHECKS.get(reader.form)) break;
    }
  }
  return undefined;
}

/**
 * Reads preamble and header, and offers headers to `use` until it gives a result. If the best words fail the check,
 * it offers what is expected, and then what their runners-up make.
 */
export function* tryHeaders<Result>(
  search: HeaderSearch,
  use: (header: ReadHeader) => Waiting<Result | undefined>,
): Waiting<Result | undefined> {
  const reader = search.open();
  const part = partOf(reader.form, search.key);
  yield* reader.readPreamble();
  const words = yield* reader.read(part);
  const fields = decodeHeader(reader.form, words);
  if (fields) return yield* use({ fields, words, shape: knownShape(fields), isGuess: false, reader });
  const nats = reader.evidenceOf(part);
  if (nats < Math.max(LEAST_WORD_NATS * part.count, search.leastNats)) return undefined;
  const expected = yield* readExpected(search, part, nats);
  for (const header of expected) {
    const result = yield* use(header);
    if (result !== undefined) return result;
  }
  if (reader.preambleSnr > CLEAR_WORD_SNR) return undefined;
  const listed = yield* readListed(search, reader, part);
  const isNew = listed && expected.every(({ words: tried }) => tried.join() !== listed.words.join());
  return isNew ? yield* use(listed) : undefined;
}
