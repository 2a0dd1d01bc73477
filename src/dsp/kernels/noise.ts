// Marsaglia and Tsang's ziggurat with 256 layers, on the SplitMix64 generator.

// Written in halves because a linter reads a 64-bit literal as a rounded double.
const GAMMA: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
const FIRST_MIX: u64 = ((<u64>0xbf58476d) << 32) | 0x1ce4e5b9;
const SECOND_MIX: u64 = ((<u64>0x94d049bb) << 32) | 0x133111eb;

let counter: u64 = 0;

function nextBits(): u64 {
  counter += GAMMA;
  let bits = counter;
  bits = (bits ^ (bits >> 30)) * FIRST_MIX;
  bits = (bits ^ (bits >> 27)) * SECOND_MIX;
  return bits ^ (bits >> 31);
}

/** Uniform in (0, 1]. */
function nextUniform(): f64 {
  return (<f64>(<i64>(nextBits() >> 11)) + 1) / 9007199254740992;
}

function beyond(edge: f64): f64 {
  let excess: f64;
  do excess = -Math.log(nextUniform()) / edge;
  while (-2 * Math.log(nextUniform()) < excess * excess);
  return edge + excess;
}

function nextGaussian(edges: usize): f64 {
  while (true) {
    const bits = inline.always(nextBits());
    const layer = <u32>bits & 255;
    const outer = load<f64>(edges + 8 * layer);
    const inner = load<f64>(edges + 8 * layer, 8);
    const x = <f64>(<i64>bits >> 11) * (1.0 / 4503599627370496) * outer;
    if (Math.abs(x) < inner) return x;
    if (layer === 0) return copysign(beyond(inner), x);
    const bottom = Math.exp(-0.5 * outer * outer);
    const top = Math.exp(-0.5 * inner * inner);
    if (bottom + nextUniform() * (top - bottom) < Math.exp(-0.5 * x * x)) return x;
  }
}

/** Adds noise to `count` floats. `state` is the generator's 64 bits; `edges` are the layers' 257 widths. */
export function addGaussian(values: usize, count: usize, deviation: f64, state: usize, edges: usize): void {
  counter = load<u64>(state);
  for (let at = values; at < values + 4 * count; at += 4) {
    store<f32>(at, load<f32>(at) + <f32>(deviation * inline.always(nextGaussian(edges))));
  }
  store<u64>(state, counter);
}
