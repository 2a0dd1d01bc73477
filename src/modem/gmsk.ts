// Precoded GMSK with BT = 0.5. Times are in chips. Without the Gaussian filter, the phase at chip k would be
// exactly that of c[k]·j^k, so a coherent receiver reads the chips off with no differential decoding.

const BANDWIDTH_TIME = 0.5;
const SIGMA = Math.sqrt(Math.LN2) / (2 * Math.PI * BANDWIDTH_TIME);
/** A turn of the phase is spread over three chips; what is cut off is under 1e-5 of it. */
const HALF_SPAN = 1.5;

/** ∫Φ(u/σ)du up to x, by the series Φ(z) = 1/2 + φ(z)·Σ z^(2n+1)/(2n+1)!!. */
function smoothRamp(x: number): number {
  const z = x / SIGMA;
  const density = Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);
  let series = 0;
  for (let term = z, odd = 3; Math.abs(term) > 1e-17; odd += 2) {
    series += term;
    term *= (z * z) / odd;
  }
  return x * (0.5 + density * series) + SIGMA * density;
}

/** How much of a turn centred on t = 0 is done: from 0 to 1. */
function turnDone(t: number): number {
  if (Math.abs(t) >= HALF_SPAN) return t > 0 ? 1 : 0;
  return smoothRamp(t + 0.5) - smoothRamp(t - 0.5);
}

/** Laurent's main pulse: GMSK is Σ c[k]·j^k·pulse(t − k), but for 0.03% of its energy. */
export function laurentPulse(t: number): number {
  const factor = (u: number): number => Math.sin((Math.PI / 2) * turnDone(HALF_SPAN - Math.abs(u)));
  return factor(t - 1) * factor(t) * factor(t + 1);
}

/**
 * The table for the GMSK kernels: for each state, the samples at these `times` after chip k. Bits 0 to 3 of a
 * state are the signs of chips k − 1 to k + 2, and the rest is k mod 4.
 */
export function gmskTable(times: readonly number[], amplitude: number): Float32Array {
  const table = new Float32Array(2 * 64 * times.length);
  for (let phase = 0; phase < times.length; phase++) {
    const done = [0.5, -0.5, -1.5].map((offset) => turnDone(times[phase] + offset));
    for (let state = 0; state < 64; state++) {
      // The phase turns forward between equal chips, and back between unequal ones.
      const changes = state ^ (state >> 1);
      const start = (state >> 4) - 1 + 2 * (state & 1);
      const quarters = done.reduce((sum, part, i) => sum + ((changes >> i) & 1 ? -part : part), start);
      const at = 2 * (state * times.length + phase);
      table[at] = amplitude * Math.cos((Math.PI / 2) * quarters);
      table[at + 1] = amplitude * Math.sin((Math.PI / 2) * quarters);
    }
  }
  return table;
}
