import { InputError, quote } from '../errors.js';

/** A caller's list of numbers, checked and copied. */
function listOf(name: string, values: ArrayLike<number>, length: number): number[] {
  if (values?.length === length) return Array.from(values);
  throw new InputError(`${name} must have ${length} values, not ${quote(values?.length)}`);
}

function checkEach(
  name: string,
  list: number[],
  isValid: (value: number) => boolean,
  rule: string,
): number[] {
  const wrong = list.findIndex((value) => !isValid(value));
  if (wrong < 0) return list;
  throw new InputError(`value ${wrong} of ${name} must be ${rule}, not ${quote(list[wrong])}`);
}

export function symbolsOf(name: string, values: ArrayLike<number>, length: number, q: number): number[] {
  const isSymbol = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < q;
  return checkEach(name, listOf(name, values, length), isSymbol, `a whole number from 0 to ${q - 1}`);
}

export function softValuesOf(
  name: string,
  values: ArrayLike<number>,
  length: number,
  largest: number,
): number[] {
  const fits = (value: number): boolean => Number.isFinite(value) && Math.abs(value) <= largest;
  return checkEach(name, listOf(name, values, length), fits, `a number within ±${largest}`);
}
