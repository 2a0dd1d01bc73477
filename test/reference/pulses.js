// The pulses of docs/frame-format.md, "Waveforms". Times are in chips.

const { abs, cos, exp, LN2, PI, sin, sqrt } = Math;

const ROLL_OFF = 0.35;
const SIGMA = sqrt(LN2) / PI;

const normalDensity = (z) => exp((-z * z) / 2) / sqrt(2 * PI);

/** Φ(z) = ½ + density(z) · (z + z³/3 + z⁵/(3·5) + …) */
function normalDistribution(z) {
  let series = 0;
  for (let term = z, odd = 3; series + term !== series; odd += 2) {
    series += term;
    term *= (z * z) / odd;
  }
  return 0.5 + normalDensity(z) * series;
}

/** The integral up to t of a unit step filtered by the Gaussian. */
const smoothedRamp = (t) => t * normalDistribution(t / SIGMA) + SIGMA * normalDensity(t / SIGMA);

/** The phase pulse. A rectangle is the difference of two steps. */
export function q(t) {
  if (t <= -1.5) return 0;
  if (t >= 1.5) return 1;
  return smoothedRamp(t + 0.5) - smoothedRamp(t - 0.5);
}

const u = (t) => sin((PI / 2) * q(1.5 - abs(t)));

export const laurentPulse = (t) => u(t - 1) * u(t) * u(t + 1);

export function rootRaisedCosine(t) {
  if (abs(t) >= 6) return 0;
  const x = 4 * ROLL_OFF * t;
  // The general form is 0/0 at these times, so they take its limits.
  if (abs(t) < 1e-8) return 1 - ROLL_OFF + (4 * ROLL_OFF) / PI;
  if (abs(abs(x) - 1) < 1e-8) {
    const angle = PI / (4 * ROLL_OFF);
    return (ROLL_OFF / sqrt(2)) * ((1 + 2 / PI) * sin(angle) + (1 - 2 / PI) * cos(angle));
  }
  return (sin(PI * t * (1 - ROLL_OFF)) + x * cos(PI * t * (1 + ROLL_OFF))) / (PI * t * (1 - x * x));
}

export const rectangle = (t) => (-0.5 <= t && t < 0.5 ? 1 : 0);
