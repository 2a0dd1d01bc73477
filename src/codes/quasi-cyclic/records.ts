import { QuasiCyclicCode } from './code.js';

// Table 1 of Gulliver and Östergård, "New Binary Linear Codes": under "n,k", the circulants' size and their
// polynomials in octal. The order and the polynomials go on air, so they never change.
const RECORDS: Record<string, readonly [m: number, polynomials: string]> = {
  '144,9': [9, '127 57 133 15 23 13 137 277 53 63 73 253 135 257 43 25'],
  '162,9': [9, '165 1 17 25 133 67 75 43 137 153 253 7 357 117 147 31 47 23'],
  '171,9': [9, '173 377 177 71 75 37 25 67 273 337 165 31 127 3 125 133 35 157 357'],
  '180,9': [9, '57 51 31 53 137 127 153 133 147 253 177 277 21 25 55 43 23 13 27 75'],
  '189,9': [9, '253 21 31 165 117 173 47 25 13 57 23 1 377 267 175 7 65 133 273 147 17'],
  '207,9': [9, '31 75 25 57 23 47 1 55 125 3 155 137 51 73 377 167 153 7 175 3 127 157 273'],
  '225,9': [9, '63 137 35 1 125 153 277 377 51 7 177 147 75 337 53 273 117 113 357 57 37 267 67 155 165'],
  '45,10': [15, '175 1067 11173'],
  '160,10': [10, '273 145 125 111 117 325 53 127 133 255 3 353 253 357 153 43'],
  '170,10': [10, '11 157 135 225 77 115 43 573 55 253 527 53 567 165 233 111 107'],
  '132,11': [11, '75 57 1257 457 243 557 23 337 533 775 133 255'],
  '154,11': [11, '107 371 667 1737 553 271 455 45 1677 767 331 733 1257 345'],
  '165,11': [11, '345 35 33 5 563 333 57 117 277 23 365 331 1267 265 1777'],
  '168,11': [14, '7775 331 1335 6667 2375 1127 1347 1031 1621 625 657 105'],
  '91,12': [13, '1255 1135 1537 3273 3553 1477 63'],
  '135,12': [15, '1661 27757 123 4631 1753 16557 3737 473 3245'],
  '140,12': [14, '1045 3775 5167 677 2155 2543 1177 5 2133 1531'],
  '176,12': [16, '14347 24517 15623 3445 12467 31673 24555 7227 6267 32675 2331'],
  '112,13': [14, '3311 5157 2263 3257 2531 4447 3063 12577'],
};

export const RECORD_NAMES = Object.keys(RECORDS);

/** Takes one of RECORD_NAMES. */
export function recordCode(name: string): QuasiCyclicCode {
  const [m, polynomials] = RECORDS[name];
  return new QuasiCyclicCode(
    m,
    polynomials.split(' ').map((octal) => BigInt(`0o${octal}`)),
  );
}

/** Also takes the name as `--outer` and the paper write it: qc:91,12 and [91,12]. */
export function recordName(text: string): string | undefined {
  const name = text.replace(/^qc:|^\[|\]$|\s/g, '');
  return RECORD_NAMES.includes(name) ? name : undefined;
}
