import type { OuterFamily } from '../outer-code.js';

export const QUASI_CYCLIC_OUTERS: OuterFamily = {
  names: [],
  allowed: 'qc:N,K',
  create(name) {
    throw new RangeError(`there is no outer code ${name}`);
  },
};
