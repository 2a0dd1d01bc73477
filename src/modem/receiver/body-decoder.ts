import { REACH_NATS } from '../../codes/belief.js';
import { codeNamed } from '../../codes/registry.js';
import { type Allowance, type Body, checkSeed } from '../body.js';
import { bodyKey, type Keys } from '../key-schedule.js';
import type { FrameReader, Part, Waiting, Watcher } from './frame-reader.js';
import type { ReadHeader } from './header-decoder.js';
import { possibleSlips } from './slips.js';

export interface ReadBody {
  part: Part;
  /** As the inner code decided them. There are fewer than were sent if the signal was lost on the way. */
  words: readonly bigint[];
  /** Undefined when the check failed. */
  payload: Uint8Array | undefined;
  /** With a payload, the words that were sent. Otherwise `words`. */
  bestWords: readonly bigint[];
}

/** The outer code gets a list for each word: as the words were tracked, and then as if the phase had slipped. */
function lookAgain(
  reader: FrameReader,
  part: Part,
  body: Body,
  seed: number,
  allowance: Allowance,
): Uint8Array | undefined {
  const straight = reader.beliefs(part, REACH_NATS);
  const found = body.recover(straight, seed, allowance);
  const slips = found ? [] : possibleSlips(reader.fitsOf(part));
  if (slips.length === 0) return found;
  const turned = reader.beliefs(part, REACH_NATS, () => Math.PI);
  for (const isTurned of slips) {
    if (allowance.checks <= 0) break;
    const beliefs = straight.map((belief, word) => (isTurned(word) ? turned[word] : belief));
    const payload = body.recover(beliefs, seed, allowance);
    if (payload) {
      reader.turnOver(part, isTurned);
      return payload;
    }
  }
  return undefined;
}

/** Reads the body that follows. If the best words cannot be made to pass its check, the outer code gets a list for each of them. */
export function* readBody(
  header: ReadHeader,
  body: Body,
  keys: Keys,
  allowance: Allowance,
  watcher?: Watcher,
): Waiting<ReadBody> {
  const { reader } = header;
  const key = bodyKey(keys, header.fields.sequence);
  const part = {
    firstWord: reader.form.bodyStart,
    count: body.words,
    code: codeNamed(body.shape.code),
    key,
    hasParity: body.words > body.dataWords,
  };
  const seed = checkSeed(key, header.words);
  const words = yield* reader.read(part, watcher);
  const isWorthALook = words.length >= body.dataWords && allowance.checks > 0;
  const payload =
    body.correct(words, seed) ?? (isWorthALook ? lookAgain(reader, part, body, seed, allowance) : undefined);
  if (!payload) return { part, words, payload, bestWords: words };
  const bestWords = body.encode(payload, seed);
  reader.amend(part, words, bestWords);
  return { part, words, payload, bestWords };
}

/** How many words of a good frame come before any that another frame could lie in: two wrong in a row, or the last. */
export function trustedWords({ words, bestWords }: ReadBody): number {
  const isWrong = (word: number): boolean => words[word] !== bestWords[word] || word === words.length;
  let word = 0;
  while (word < words.length && !(isWrong(word) && isWrong(word + 1))) word++;
  return word;
}
