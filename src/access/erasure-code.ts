// Reed-Solomon across packets: byte b of packet i is the value at i of one polynomial over GF(256).
import { galoisField } from '../algebra/galois-field.js';
import { evaluate, lagrangeBasis } from '../algebra/polynomial.js';

/** Gives every shard of a message from any that determine it, keyed by their index. */
export function shardsFrom(known: ReadonlyMap<number, Uint8Array>): (index: number) => Uint8Array {
  const field = galoisField(256);
  const shards = [...known.values()];
  const basis = lagrangeBasis(field, [...known.keys()]);
  return (index) => {
    const sum = new Uint8Array(shards[0].length);
    for (const [i, shard] of shards.entries()) {
      const weight = evaluate(field, basis[i], index);
      for (let at = 0; weight !== 0 && at < sum.length; at++) sum[at] ^= field.multiply(weight, shard[at]);
    }
    return sum;
  };
}
