import type { OuterFamily } from '../outer-code.js';
import { InterleavedCode } from './interleaved-code.js';
import { RECORD_NAMES, recordCode } from './records.js';

const PREFIX = 'qc:';

export const QUASI_CYCLIC_OUTERS: OuterFamily = {
  names: RECORD_NAMES.map((name) => PREFIX + name),
  allowed: `qc:N,K with N,K one of ${RECORD_NAMES.join(' ')}`,
  create: (name, inner) => new InterleavedCode(recordCode(name.slice(PREFIX.length)), inner.words),
};
