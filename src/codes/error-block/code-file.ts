import { z } from 'zod';
import { galoisField } from '../../algebra/galois-field.js';
import type { Matrix } from '../../algebra/matrix.js';
import { InputError, quote } from '../../errors.js';
import { parseValue } from '../../options.js';
import { type BlockCode, checkedBy, dimensionOf } from './code.js';
import { formatType, lengthOf, parseType } from './partition.js';

const VERSION = 1;

export interface CodeFile {
  version: number;
  q: number;
  type: string;
  n: number;
  k: number;
  /** Null for the zero code, or if it was not asked for. */
  distance: number | null;
  checkMatrix: Matrix<number>;
}

export function fileOf(code: BlockCode, distance: number | null): CodeFile {
  const { field, type, checkMatrix } = code;
  const [n, k] = [lengthOf(type), dimensionOf(code)];
  return { version: VERSION, q: field.size, type: formatType(type), n, k, distance, checkMatrix };
}

export const FILE_FIELDS = {
  q: z.number({ error: 'a power of a prime' }),
  type: z.string({ error: "a type, such as '[5][3]^32'" }),
  checkMatrix: z.array(z.array(z.unknown(), { error: 'a list of rows' }), { error: 'a list of rows' }),
};

function checkRow(row: unknown[], place: number, q: number, n: number): number[] {
  if (row.length !== n) {
    throw new InputError(
      `row ${place} of checkMatrix has length ${row.length}, but the type has length ${n}`,
    );
  }
  const wrong = row.findIndex((x) => typeof x !== 'number' || !Number.isInteger(x) || x < 0 || x >= q);
  if (wrong < 0) return row as number[];
  throw new InputError(`checkMatrix must hold numbers from 0 to ${q - 1}, not ${quote(row[wrong])}`);
}

/** `distance` is not read: after an edit of the matrix it would be wrong. */
export function codeOfFile(json: unknown): BlockCode {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    throw new InputError(`a code is a JSON object, not ${quote(json)}`);
  }
  const file = json as Record<string, unknown>;
  if (typeof file.reason === 'string') throw new InputError(`no code was built: ${quote(file.reason)}`);
  parseValue('version', z.literal(VERSION, { error: String(VERSION) }), file.version);
  const field = galoisField(parseValue('q', FILE_FIELDS.q, file.q));
  const type = parseType(parseValue('type', FILE_FIELDS.type, file.type));
  const n = lengthOf(type);
  const rows = parseValue('checkMatrix', FILE_FIELDS.checkMatrix, file.checkMatrix);
  const code = checkedBy(
    field,
    type,
    rows.map((row, place) => checkRow(row, place, field.size, n)),
  );
  for (const [name, value] of Object.entries({ n, k: dimensionOf(code) })) {
    if (name in file && file[name] !== value) {
      throw new InputError(`${name} is ${quote(file[name])}, but the type and the matrix give ${value}`);
    }
  }
  return code;
}
