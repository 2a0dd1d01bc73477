// docs/codes.md, "Quadratic forms". A form is its 28-bit number.

import { range, toNumber } from './bits.js';

const PAIRS = '23 13 03 12 02 01 34 24 14 04 35 25 15 05 36 26 16 06 37 27 17 07 67 57 47 56 46 45'
  .split(' ')
  .map((pair) => [...pair].map(Number));

function multiply(a, b) {
  let product = 0;
  for (let bit = 6; bit >= 0; bit--) {
    product = (product << 1) ^ (product & 64 ? 0b10000011 : 0) ^ ((b >> bit) & 1 ? a : 0);
  }
  return product;
}

const power = (z, exponent) => range(exponent).reduce((product) => multiply(product, z), 1);
const trace = (z) => range(7).reduce((total, i) => total ^ power(z, 2 ** i), 0);

/** The form of a Boolean function of p. */
export const formOf = (f) =>
  toNumber(PAIRS.map(([i, j]) => f(2 ** i + 2 ** j) ^ f(2 ** i) ^ f(2 ** j) ^ f(0)));

export const valueAt = (form, p) =>
  PAIRS.reduce((total, [i, j], place) => total ^ ((form >> (27 - place)) & (p >> i) & (p >> j) & 1), 0);

function isNonsingular(form) {
  const rows = [0, 0, 0, 0, 0, 0, 0, 0];
  for (let place = 0; place < 28; place++) {
    const bit = (form >> (27 - place)) & 1;
    rows[PAIRS[place][0]] |= bit << PAIRS[place][1];
    rows[PAIRS[place][1]] |= bit << PAIRS[place][0];
  }
  for (let i = 0; i < 8; i++) {
    const pivot = rows[i] & -rows[i];
    if (pivot === 0) return false;
    for (let j = i + 1; j < 8; j++) if (rows[j] & pivot) rows[j] ^= rows[i];
  }
  return true;
}

function kerdockForm(u) {
  return formOf((p) => {
    const uz = multiply(u, p % 128);
    return trace((p >> 7 ? uz : 0) ^ power(uz, 3) ^ power(uz, 5) ^ power(uz, 9));
  });
}

const termForm = (exponent) => (factor) => formOf((p) => trace(multiply(factor, power(p % 128, exponent))));

const ALL = range(128);
const B_AND_C = { 'kerdock-120': [[0], [0]], 'dg-112': [[1], ALL], 'dg-96': [ALL, ALL] };
const lists = {};

export const isQuadratic = (code) => code in B_AND_C;

/** The trace is linear, so the form of a sum of terms is the xor of theirs. */
function listForms(code) {
  const [bForms, cForms] = [B_AND_C[code][0].map(termForm(5)), B_AND_C[code][1].map(termForm(3))];
  const forms = [];
  for (const kerdock of ALL.map(kerdockForm)) {
    for (const b of bForms)
      for (const c of cForms) if (isNonsingular(kerdock ^ b ^ c)) forms.push(kerdock ^ b ^ c);
  }
  return Uint32Array.from(forms).sort();
}

export function formsOf(code) {
  lists[code] ??= listForms(code);
  return lists[code];
}
