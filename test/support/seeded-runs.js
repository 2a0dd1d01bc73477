import fc from 'fast-check';

/** For fast-check. PROPERTY_RUNS=20 in the environment searches twenty times as far. */
export const runs = (count) => ({ seed: 1, numRuns: count * Number(process.env.PROPERTY_RUNS ?? 1) });

/** `parts` are the arbitraries, and then the predicate. */
export const check = (count, ...parts) => fc.assert(fc.property(...parts), runs(count));
