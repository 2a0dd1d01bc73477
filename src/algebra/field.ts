/** What polynomials need of a field. Equal elements are `===`. */
export interface Field<T> {
  readonly zero: T;
  readonly one: T;
  add(a: T, b: T): T;
  subtract(a: T, b: T): T;
  multiply(a: T, b: T): T;
  /** Of anything but zero. */
  invert(a: T): T;
}

/** The inverse of each value, and zero for zero, for one inversion and three products a value. */
export function invertAll<T>(field: Field<T>, values: readonly T[]): T[] {
  const inverses = values.slice();
  let product = field.one;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === field.zero) continue;
    inverses[i] = product;
    product = field.multiply(product, values[i]);
  }
  let inverse = field.invert(product);
  for (let i = values.length - 1; i >= 0; i--) {
    if (values[i] === field.zero) continue;
    inverses[i] = field.multiply(inverses[i], inverse);
    inverse = field.multiply(inverse, values[i]);
  }
  return inverses;
}
