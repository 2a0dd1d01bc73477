/** The exponents of f, from the manual. */
export const POLYNOMIALS = {
  'bent-128': [9, 1, 0],
  'bent-120': [12, 3, 0],
  'bent-112': [15, 1, 0],
  'kerdock-120': [15, 1, 0],
  'bent-96': [20, 3, 0],
  'dg-112': [21, 2, 0],
  'bent-64': [23, 5, 0],
  'dg-96': [28, 1, 0],
  'mm-16': [60, 1, 0],
  uncoded: [256, 10, 5, 2, 0],
};
