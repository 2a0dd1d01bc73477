import type { OuterFamily } from '../outer-code.js';

export const ERROR_BLOCK_OUTERS: OuterFamily = {
  names: [],
  allowed: 'leb:NAME',
  create(name) {
    throw new RangeError(`there is no outer code ${name}`);
  },
};
