// Adding 2^20 to a time below 2^20 leaves it in the float's low 52 bits as a 20.32 fixed-point number.
// Reading those bits is several times faster than floor and a conversion.

/** What to add to a time so that `wholeOf` counts from `base`. */
export function biasFor(base: f64): f64 {
  return 1048576.0 - base;
}

export function wholeOf(biased: f64): u32 {
  return <u32>(reinterpret<u64>(biased) >> 32) & 0xfffff;
}

/** The fraction of the time, rounded to a number from 0 to `phases`. */
export function phaseOf(biased: f64, phases: u32): u32 {
  return <u32>(((reinterpret<u64>(biased) & 0xffffffff) * <u64>phases + 0x80000000) >> 32);
}
