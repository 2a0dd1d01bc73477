// One use of each companion code.
import { createErrorBlockCode, createProtocolSequences, createQuasiCyclicCode } from 'bentwave/core';

const sequences = createProtocolSequences({ users: 16, active: 3 });
console.log(`user 2 sends in slots ${sequences.slotsOf(2).join(' ')}`);

const quasiCyclic = createQuasiCyclicCode('91,12');
const signs = quasiCyclic.encode([1, 1, 0, 1, 0, 0, 1, 1, 1, 0, 1, 0]).map((bit) => 1 - 2 * bit);
console.log(`with 30 of 91 bits unknown: ${quasiCyclic.decode(signs.fill(0, 0, 30)).message.join('')}`);

const perfect = createErrorBlockCode({ type: '[5][3]^32' });
const word = perfect.encode(new Array(perfect.k).fill(1)).map((bit, i) => (i < 5 ? 1 - bit : bit));
console.log(`five wrong bits are one error, in block ${perfect.decode(word).errorBlocks}`);
