// The paper's example word, with 63 of its 256 chips flipped.
import { createCode } from 'bentwave/core';

const code = createCode('bent-128');
const { chips } = code.encode(423);
const damaged = chips.map((chip, i) => (i < 63 ? -chip : chip));
const { index, margin } = code.decode(damaged);
console.log(`word ${index}, by a margin of ${margin}`);
