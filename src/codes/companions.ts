// What the package exports of the companion codes. The commands reach further, into each family's folder.
import { z } from 'zod';
import { galoisField } from '../algebra/galois-field.js';
import { InputError, quote } from '../errors.js';
import { oneOf, parseOptions, parseValue, wholeNumberFrom } from '../options.js';
import { PLAN_FIELDS, planSequences } from './constant-weight/planner.js';
import { type BlockCode, dimensionOf } from './error-block/code.js';
import { codeOfFile, FILE_FIELDS } from './error-block/code-file.js';
import { CosetTable } from './error-block/cosets.js';
import { distanceOf } from './error-block/distance.js';
import { Encoder } from './error-block/encoder.js';
import { lengthOf, parseType } from './error-block/partition.js';
import { perfectCode } from './error-block/perfect.js';
import { differingBlocks } from './error-block/words.js';
import { QuasiCyclicCode as Circulants, LONGEST_CODE } from './quasi-cyclic/code.js';
import { decode, LARGEST_SOFT_BIT } from './quasi-cyclic/decoding.js';
import { RECORD_NAMES, recordCode, recordName } from './quasi-cyclic/records.js';
import { softValuesOf, symbolsOf } from './symbols.js';

export interface ProtocolSequencesOptions {
  users: number;
  /** How many may send during one period. */
  active: number;
  /** Whether the users' slots start together. Default `'none'`. */
  alignment?: 'none' | 'slot';
}

export interface ProtocolSequences {
  /** Slots a period. */
  readonly length: number;
  /** Packets that a user sends in a period. */
  readonly weight: number;
  /** How many of them never collide, at any delays. */
  readonly cleanPackets: number;
  /** Ascending. Users and slots count from 0. */
  slotsOf(user: number): number[];
}

/** The sequences that `tx --user` sends in. */
export function createProtocolSequences(options: ProtocolSequencesOptions): ProtocolSequences {
  const request = parseOptions(
    { ...PLAN_FIELDS, alignment: oneOf(['none', 'slot']).default('none') },
    options,
  );
  const { sequences, cleanPackets, users } = planSequences(request);
  return {
    length: sequences.length,
    weight: sequences.weight,
    cleanPackets,
    slotsOf: (user) => sequences.slotsOf(parseValue('the user', wholeNumberFrom(0, users - 1), user)),
  };
}

/** One of the 19 codes, such as `'91,12'`, or the size and the first rows of circulants in octal, as `codes qc … --json` prints them. */
export type QuasiCyclicSource = `${number},${number}` | { m: number; polynomials: readonly string[] };

export interface QuasiCyclicCode {
  readonly n: number;
  readonly k: number;
  readonly distance: number;
  /** How many codewords have each weight that occurs. */
  readonly weights: Readonly<Record<number, number>>;
  /** From k bits to n. */
  encode(message: ArrayLike<number>): number[];
  /** Exact maximum likelihood, from n soft bits: positive for 0, negative for 1, and 0 if unknown. */
  decode(softBits: ArrayLike<number>): { message: number[]; margin: number };
}

function circulantsOf(source: QuasiCyclicSource): Circulants {
  if (typeof source === 'string') {
    const name = recordName(source);
    if (name) return recordCode(name);
    throw new InputError(`the code must be one of ${RECORD_NAMES.join(' ')}, not ${quote(source)}`);
  }
  const octal = z.string({ error: "octal digits in a string, such as '175'" }).regex(/^[0-7]+$/);
  const { m, polynomials } = parseOptions(
    { m: wholeNumberFrom(1, LONGEST_CODE), polynomials: z.array(octal, { error: 'a list' }) },
    { m: source?.m, polynomials: source?.polynomials },
  );
  return new Circulants(
    m,
    polynomials.map((digits) => BigInt(`0o${digits}`)),
  );
}

export function createQuasiCyclicCode(source: QuasiCyclicSource): QuasiCyclicCode {
  const code = circulantsOf(source);
  const { n, k, distance } = code;
  return {
    n,
    k,
    distance,
    weights: Object.fromEntries(code.weights),
    encode: (message) =>
      code.encode(symbolsOf('the message', message, k, 2).reduce((bits, bit) => 2 * bits + bit)),
    decode(softBits) {
      const { message, margin } = decode(code, softValuesOf('the word', softBits, n, LARGEST_SOFT_BIT));
      return { message: Array.from({ length: k }, (_, i) => (message >> (k - 1 - i)) & 1), margin };
    },
  };
}

/** What `codes leb … --json` prints will do. */
export interface ErrorBlockSource {
  /** The block sizes, such as `'[5][3]^32'`. */
  type: string;
  /** The symbols lie in GF(q). Default 2. */
  q?: number;
  /** Default: that of a perfect code of distance 3, which a later release may build otherwise. */
  checkMatrix?: readonly (readonly number[])[];
}

export interface ErrorBlockCode {
  readonly n: number;
  readonly k: number;
  readonly checkMatrix: readonly (readonly number[])[];
  /** The least number of blocks in which two codewords differ. Null if there is only one codeword. */
  distance(): number | null;
  /** From k symbols to n. */
  encode(message: ArrayLike<number>): number[];
  /** The message of a nearest codeword, and the blocks that were changed to reach it. */
  decode(word: ArrayLike<number>): { message: number[]; errorBlocks: number[] };
}

const SOURCE_FIELDS = {
  type: FILE_FIELDS.type,
  q: FILE_FIELDS.q.default(2),
  checkMatrix: z.array(z.array(z.unknown(), { error: 'a row' }), { error: 'a list of rows' }).optional(),
  version: z.unknown().default(1),
  n: z.unknown().optional(),
  k: z.unknown().optional(),
  distance: z.unknown().optional(),
};

function perfectMatrix(q: number, type: string): BlockCode['checkMatrix'] {
  const code = perfectCode(galoisField(q), parseType(type));
  if ('reason' in code) throw new InputError(code.reason);
  return code.checkMatrix;
}

function blockCodeOf(source: ErrorBlockSource): BlockCode {
  const file = parseOptions(SOURCE_FIELDS, source);
  return codeOfFile({ ...file, checkMatrix: file.checkMatrix ?? perfectMatrix(file.q, file.type) });
}

export function createErrorBlockCode(source: ErrorBlockSource): ErrorBlockCode {
  const code = blockCodeOf(source);
  const [q, n, k, encoder] = [code.field.size, lengthOf(code.type), dimensionOf(code), new Encoder(code)];
  let cosets: CosetTable | undefined;
  return {
    n,
    k,
    checkMatrix: code.checkMatrix.map((row) => [...row]),
    distance: () => distanceOf(code),
    encode: (message) => encoder.encode(symbolsOf('the message', message, k, q)),
    decode(symbols) {
      const word = symbolsOf('the word', symbols, n, q);
      cosets ??= new CosetTable(code);
      const codeword = cosets.decode(word);
      return {
        message: encoder.messageOf(codeword),
        errorBlocks: differingBlocks(code.type, word, codeword),
      };
    },
  };
}
