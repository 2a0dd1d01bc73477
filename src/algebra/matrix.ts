// A matrix over a field is the array of its rows. Nothing here changes its arguments.
import type { Field } from './field.js';

export type Matrix<T> = readonly (readonly T[])[];

export function dotProduct<T>(field: Field<T>, a: readonly T[], b: readonly T[]): T {
  let sum = field.zero;
  for (let i = 0; i < a.length; i++) sum = field.add(sum, field.multiply(a[i], b[i]));
  return sum;
}

/** Σ factors[i]·rows[i], for at least one row. */
export function combineRows<T>(field: Field<T>, factors: readonly T[], rows: Matrix<T>): T[] {
  const sum = rows[0].map(() => field.zero);
  rows.forEach((row, i) => {
    addMultiple(field, sum, row, factors[i]);
  });
  return sum;
}

function addMultiple<T>(field: Field<T>, sum: T[], row: readonly T[], factor: T): void {
  if (factor === field.zero) return;
  for (let i = 0; i < row.length; i++) sum[i] = field.add(sum[i], field.multiply(row[i], factor));
}

export function transpose<T>(matrix: Matrix<T>): T[][] {
  return (matrix[0] ?? []).map((_, column) => matrix.map((row) => row[column]));
}

/** The reduced row echelon form without its zero rows, and the column in which each row has its leading 1. */
export function reduceRows<T>(field: Field<T>, matrix: Matrix<T>): { rows: T[][]; pivots: number[] } {
  const rows = matrix.map((row) => [...row]);
  const pivots: number[] = [];
  for (let column = 0; pivots.length < rows.length && column < rows[0].length; column++) {
    const top = pivots.length;
    const found = rows.findIndex((row, i) => i >= top && row[column] !== field.zero);
    if (found < 0) continue;
    const scale = field.invert(rows[found][column]);
    const pivot = rows[found].map((value) => field.multiply(value, scale));
    rows[found] = rows[top];
    rows[top] = pivot;
    for (const row of rows) {
      if (row !== pivot) addMultiple(field, row, pivot, field.subtract(field.zero, row[column]));
    }
    pivots.push(column);
  }
  return { rows: rows.slice(0, pivots.length), pivots };
}

export function rankOf<T>(field: Field<T>, matrix: Matrix<T>): number {
  return reduceRows(field, matrix).pivots.length;
}

/** A basis of the vectors of this length that are orthogonal to every row. */
export function nullSpace<T>(field: Field<T>, matrix: Matrix<T>, length: number): T[][] {
  const { rows, pivots } = reduceRows(field, matrix);
  const basis: T[][] = [];
  for (let free = 0; free < length; free++) {
    if (pivots.includes(free)) continue;
    const vector = new Array<T>(length).fill(field.zero);
    vector[free] = field.one;
    pivots.forEach((pivot, i) => {
      vector[pivot] = field.subtract(field.zero, rows[i][free]);
    });
    basis.push(vector);
  }
  return basis;
}
