export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

function besselI0(x: number): number {
  let term = 1;
  let sum = 1;
  for (let k = 1; term > 1e-12 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** The Kaiser window over −1 ≤ x ≤ 1. */
export function kaiser(x: number, beta: number): number {
  return Math.abs(x) > 1 ? 0 : besselI0(beta * Math.sqrt(1 - x * x)) / besselI0(beta);
}

/** With the length below, aliases are 68 dB down or more. */
const HALFBAND_BETA = 7.5;

/**
 * A half-band filter's taps at 1, 3, 5 … samples from its centre. The centre's is 1/2, and the rest are zero.
 * It passes ±band cycles a sample, and stops what lies as near to 1/2.
 */
export function halfbandTaps(band: number): number[] {
  // Kaiser's estimate of the length.
  const pairs = Math.ceil(1.25 / (0.5 - 2 * band));
  const taps = Array.from(
    { length: pairs },
    (_, k) => sinc(k + 0.5) * kaiser((k + 0.5) / pairs, HALFBAND_BETA),
  );
  // A gain of exactly 1 at the centre is a null at 1/2.
  const sum = taps.reduce((total, tap) => total + tap);
  return taps.map((tap) => tap / (4 * sum));
}

/** The root-raised-cosine pulse of unit energy; `t` is in symbols. */
export function rootRaisedCosine(t: number, rollOff: number): number {
  const edge = 4 * rollOff * t;
  if (Math.abs(t) < 1e-8) return 1 - rollOff + (4 * rollOff) / Math.PI;
  if (Math.abs(Math.abs(edge) - 1) < 1e-8) {
    const angle = Math.PI / (4 * rollOff);
    return (
      (rollOff / Math.SQRT2) * ((1 + 2 / Math.PI) * Math.sin(angle) + (1 - 2 / Math.PI) * Math.cos(angle))
    );
  }
  const numerator = Math.sin(Math.PI * t * (1 - rollOff)) + edge * Math.cos(Math.PI * t * (1 + rollOff));
  return numerator / (Math.PI * t * (1 - edge * edge));
}

/**
 * The table for the `polyphase` kernel. Row p is for a time p/phases after a whole sample i, and weights the
 * samples from i − tapCount/2 + 1 on.
 */
export function polyphaseTable(pulse: (t: number) => number, tapCount: number, phases: number): Float32Array {
  const table = new Float32Array(2 * tapCount * (phases + 1));
  for (let phase = 0; phase <= phases; phase++) {
    for (let tap = 0; tap < tapCount; tap++) {
      const at = 2 * (phase * tapCount + tap);
      table[at] = table[at + 1] = pulse(phase / phases + tapCount / 2 - 1 - tap);
    }
  }
  return table;
}
