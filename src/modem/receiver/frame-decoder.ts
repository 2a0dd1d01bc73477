import { likeliestReadings } from '../../codes/likeliest.js';
import { codeNamed, nameOfCode } from '../../codes/registry.js';
import { type Body, checkSeed, type FrameShape } from '../body.js';
import { decodeHeader, FORMAT_VERSION, type Header } from '../header.js';
import { bodyKey, type Keys } from '../key-schedule.js';
import { nameOfOuter } from '../outer.js';
import type { FrameReader, Part, Waiting, Watcher } from './frame-reader.js';

const MOST_HEADER_CHECKS = 256;
/** The header's check passes one wrong reading in 4,096, so a reading far likelier than that is the true one. */
const BELIEVED_CHANCE = 0.002;

export interface ReadHeader {
  fields: Header;
  words: readonly bigint[];
  /** Undefined for a version or a code that this release does not know. */
  shape: FrameShape | undefined;
  /** So unlikely a reading that only the body's check can confirm it. */
  isGuess: boolean;
}

export interface ReadBody {
  part: Part;
  /** As the inner code decided them. There are fewer than were sent if the signal was lost on the way. */
  words: readonly bigint[];
  /** Undefined when the check failed. */
  payload: Uint8Array | undefined;
  /** With a payload, the words that were sent. Otherwise `words`. */
  bestWords: readonly bigint[];
}

function knownShape({ version, code: codeId, outer: outerId, length }: Header): FrameShape | undefined {
  const [code, outer] = [nameOfCode(codeId), nameOfOuter(outerId)];
  return version === FORMAT_VERSION && code && outer ? { code, outer, length } : undefined;
}

/**
 * Reads preamble and header. If the best words fail the header's check, it tries their runners-up. That takes long,
 * so not where the words have less evidence than `leastNats`.
 */
export function* readHeader(
  reader: FrameReader,
  key: number,
  leastNats: number,
): Waiting<ReadHeader | undefined> {
  const { form } = reader;
  yield* reader.readPreamble();
  const part = {
    firstWord: form.preambleWords,
    count: form.headerWords,
    code: codeNamed(form.headerCode),
    key,
  };
  const words = yield* reader.read(part);
  const fields = decodeHeader(form, words);
  if (fields) return { fields, words, shape: knownShape(fields), isGuess: false };
  if (reader.evidenceOf(part) < leastNats) return undefined;

  let checks = 0;
  for (const { indices, chance } of likeliestReadings(reader.beliefs(part))) {
    const listed = decodeHeader(form, indices);
    const shape = listed && knownShape(listed);
    if (shape) {
      reader.amend(part, words, indices);
      return { fields: listed, words: indices, shape, isGuess: chance < BELIEVED_CHANCE };
    }
    if (++checks === MOST_HEADER_CHECKS) break;
  }
  return undefined;
}

/** Reads the body that follows. If the best words fail its check, the outer code gets a list for each of them. */
export function* readBody(
  reader: FrameReader,
  header: ReadHeader,
  body: Body,
  keys: Keys,
  watcher?: Watcher,
): Waiting<ReadBody> {
  const key = bodyKey(keys, header.fields.sequence);
  const part = { firstWord: reader.form.bodyStart, count: body.words, code: codeNamed(body.shape.code), key };
  const seed = checkSeed(key, header.words);
  const words = yield* reader.read(part, watcher);
  const isWorthALook = words.length >= body.dataWords;
  const payload =
    body.check(words, seed) ?? (isWorthALook ? body.recover(reader.beliefs(part), seed) : undefined);
  if (!payload) return { part, words, payload, bestWords: words };
  const bestWords = body.encode(payload, seed);
  reader.amend(part, words, bestWords);
  return { part, words, payload, bestWords };
}
