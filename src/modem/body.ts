import CRC32 from 'crc-32';
import type { Belief } from '../codes/belief.js';
import type { OuterCode } from '../codes/outer-code.js';
import { bestParity } from '../codes/reed-solomon/parity.js';
import { type CodeName, codeNamed } from '../codes/registry.js';
import { InputError } from '../errors.js';
import { createOuter, type OuterChoice, type OuterName } from './outer.js';
import { Packer } from './packing.js';

export const CHECK_BYTES = 4;
/** Without an outer code a wrong word spoils its whole block, so blocks are short. */
const PLAIN_BLOCK_WORDS = 8;
const CODED_BLOCK_WORDS = 32;
/** A wrong candidate passes the check once in 2³¹ at most, so this many deliver a wrong frame 6 times in 10⁸ at most. */
export const MOST_CHECKS = 128;

/** A receiver keeps a whole frame's samples. Only an outer code of low rate can reach this. */
export const MOST_BODY_WORDS = 10_000;

/** The checks that lists may still use. */
export interface Allowance {
  checks: number;
}

/** What decides how many words a frame has. */
export interface FrameShape {
  code: CodeName;
  outer: OuterName;
  /** Of the payload, in bytes. */
  length: number;
}

export function crc32(bytes: Uint8Array, previous = 0): number {
  return CRC32.buf(bytes, previous) >>> 0;
}

/** The key is covered though not sent: a key one sign off would otherwise decode, at a loss that nobody sees. */
export function checkSeed(key: number, headerWords: readonly bigint[]): number {
  const prefix = new Uint8Array(2 * (1 + headerWords.length));
  for (let i = 0; 2 * i < prefix.length; i++) {
    const value = i === 0 ? key : Number(headerWords[i - 1]);
    prefix[2 * i] = value >> 8;
    prefix[2 * i + 1] = value;
  }
  return crc32(prefix);
}

interface Coding {
  outer: OuterCode;
  packer: Packer;
}

/** Headers can name over a thousand codings, and their tables together would fill hundreds of megabytes. */
const KEPT_CODINGS = 32;
const codings = new Map<string, Coding>();

function codingOf(code: CodeName, name: OuterName): Coding {
  const key = `${code} ${name}`;
  let coding = codings.get(key);
  if (!coding) {
    const outer = createOuter(name, codeNamed(code));
    coding = {
      outer,
      packer: new Packer(outer.base, name === 'none' ? PLAIN_BLOCK_WORDS : CODED_BLOCK_WORDS),
    };
  }
  // A map keeps its order, so the first is the one that has gone unused for longest.
  codings.delete(key);
  codings.set(key, coding);
  if (codings.size > KEPT_CODINGS) codings.delete(codings.keys().next().value as string);
  return coding;
}

export function fitsFrame(shape: FrameShape): boolean {
  return new Body(shape).words <= MOST_BODY_WORDS;
}

function checked(shape: FrameShape): FrameShape {
  if (fitsFrame(shape)) return shape;
  let { length } = shape;
  while (!fitsFrame({ ...shape, length })) length--;
  throw new InputError(
    `too large: a frame of ${shape.length} bytes in ${shape.code} with ${shape.outer} has ${new Body(shape).words} words, ` +
      `and the limit is ${MOST_BODY_WORDS}; at most ${length} bytes fit`,
  );
}

/** `uncoded` is the plain signal that the codes are held against, so it has no outer code unless asked. */
export function shapeOf(code: CodeName, choice: OuterChoice | undefined, length: number): FrameShape {
  const outer = choice ?? (code === 'uncoded' ? 'none' : 'rs');
  if (outer !== 'rs') return checked({ code, outer, length });
  const parity = bestParity(code, new Body({ code, outer: 'rs:1', length }).dataWords);
  return { code, outer: parity === 0 ? 'none' : `rs:${parity}`, length };
}

/** Between a payload and the words of a frame's body: CRC-32, packing, outer code. `seed` is from `checkSeed`. */
export class Body {
  readonly dataWords: number;
  readonly words: number;
  private readonly coding: Coding;
  private readonly unsentBits: number;

  constructor(readonly shape: FrameShape) {
    this.coding = codingOf(shape.code, shape.outer);
    const bits = 8 * (shape.length + CHECK_BYTES);
    const wholeWords = this.coding.packer.wordsFor(bits);
    // Parity guards against wrong frames too, so the check's last bit is not worth a word of its own.
    this.dataWords = shape.outer === 'none' ? wholeWords : this.coding.packer.wordsFor(bits - 1);
    this.unsentBits = wholeWords - this.dataWords;
    this.words = this.coding.outer.wordsFor(this.dataWords);
  }

  encode(payload: Uint8Array, seed: number): bigint[] {
    const bytes = new Uint8Array(payload.length + CHECK_BYTES);
    bytes.set(payload);
    new DataView(bytes.buffer).setUint32(payload.length, crc32(payload, seed));
    return this.coding.outer.encode(this.coding.packer.pack(bytes, this.dataWords));
  }

  /** Payload and check as the first words give them, with nothing corrected. */
  bytesOf(words: readonly bigint[]): Uint8Array {
    return this.coding.packer.unpack(words.slice(0, this.dataWords), this.shape.length + CHECK_BYTES);
  }

  /** The payload of the first words, or undefined when its check fails. */
  check(words: readonly bigint[], seed: number): Uint8Array | undefined {
    if (words.length < this.dataWords) return undefined;
    const bytes = this.bytesOf(words);
    const payload = bytes.slice(0, this.shape.length);
    const wrongBits = new DataView(bytes.buffer).getUint32(this.shape.length) ^ crc32(payload, seed);
    return wrongBits >>> this.unsentBits === 0 ? payload : undefined;
  }

  /** The payload of all the words as they are, or with the few errors that need no list corrected. */
  correct(words: readonly bigint[], seed: number): Uint8Array | undefined {
    const payload = this.check(words, seed);
    if (payload || words.length < this.words) return payload;
    return this.check(this.coding.outer.corrected(words, this.dataWords) ?? [], seed);
  }

  /** The likeliest payload that the outer code offers and the check accepts. */
  recover(words: readonly Belief[], seed: number, allowance: Allowance): Uint8Array | undefined {
    for (const data of this.coding.outer.candidates(words, this.dataWords)) {
      const payload = this.check(data, seed);
      if (--allowance.checks <= 0 || payload) return payload;
    }
    return undefined;
  }
}
