// Holds the chips of a baseband against the known preamble.
import { type FrameForm, LONG_FORM, SHORT_FORM } from '../../modem/form.js';
import { PERIOD, PERIOD_CHIPS } from '../../modem/preamble.js';
import { type ChipGrid, chipsOf } from './baseband.js';

/** In cycles a period: what a comb leaves in doubt, in steps that a preamble can tell apart. */
const CARRIER_TRIALS = [0, -1, 1, -2, 2, -3, 3].map((step) => step / 160);
const REFINEMENTS = [1, 1, 1, 0.5, 0.3];

export interface PreambleFit {
  form: FrameForm;
  /** From the frame's first chip. */
  grid: ChipGrid;
  radians: number;
  /** Ec/N0 as a ratio. */
  chipSnr: number;
  /** How much of what repeats is the pattern. Another periodic signal has about half, by chance. */
  share: number;
}

export function periodsIn({ plainPeriods, syncSigns }: FrameForm): number {
  return plainPeriods + syncSigns.length;
}

function signOf({ plainPeriods, syncSigns }: FrameForm, period: number): number {
  return period < plainPeriods ? 1 : syncSigns[period - plainPeriods];
}

/** Each period as one complex number. */
function despread(chips: Float32Array): Float64Array {
  const periods = new Float64Array(chips.length / PERIOD_CHIPS);
  for (let chip = 0; 2 * chip < chips.length; chip++) {
    const at = 2 * Math.floor(chip / PERIOD_CHIPS);
    periods[at] += PERIOD[chip % PERIOD_CHIPS] * chips[2 * chip];
    periods[at + 1] += PERIOD[chip % PERIOD_CHIPS] * chips[2 * chip + 1];
  }
  return periods;
}

function sumOver(periods: Float64Array, form: FrameForm, first = 0, cyclesPerPeriod = 0): [number, number] {
  let [re, im] = [0, 0];
  for (let period = 0; period < periodsIn(form); period++) {
    const radians = -2 * Math.PI * cyclesPerPeriod * period;
    const cos = signOf(form, period) * Math.cos(radians);
    const sin = signOf(form, period) * Math.sin(radians);
    const at = 2 * (first + period);
    re += periods[at] * cos - periods[at + 1] * sin;
    im += periods[at] * sin + periods[at + 1] * cos;
  }
  return [re, im];
}

/** Which period begins the preamble, and in which form. `grid` lies on some period before it. */
export function locate(
  baseband: Float32Array,
  grid: ChipGrid,
  count: number,
): Pick<PreambleFit, 'form' | 'grid'> {
  const periods = despread(chipsOf(baseband, grid, count * PERIOD_CHIPS));
  let best = { form: LONG_FORM, first: 0, cycles: 0, power: 0 };
  for (const form of [LONG_FORM, SHORT_FORM]) {
    for (let first = 0; first + periodsIn(form) <= count; first++) {
      for (const cycles of CARRIER_TRIALS) {
        const power = Math.hypot(...sumOver(periods, form, first, cycles)) ** 2 / periodsIn(form);
        if (power > best.power) best = { form, first, cycles, power };
      }
    }
  }
  const start = grid.start + best.first * PERIOD_CHIPS * grid.step;
  return {
    form: best.form,
    grid: { ...grid, start, cyclesPerChip: grid.cyclesPerChip + best.cycles / PERIOD_CHIPS },
  };
}

/** Climbs to the best timing, rate and carrier, by a parabola through three tries of each in turn. */
function refined(baseband: Float32Array, form: FrameForm, coarse: ChipGrid): ChipGrid {
  const count = periodsIn(form) * PERIOD_CHIPS;
  const merit = (grid: ChipGrid): number =>
    Math.hypot(...sumOver(despread(chipsOf(baseband, grid, count)), form));
  const moves = [
    (grid: ChipGrid, by: number) => ({ ...grid, start: grid.start + by / 2 }),
    (grid: ChipGrid, by: number) => ({ ...grid, cyclesPerChip: grid.cyclesPerChip + by / (5 * count) }),
    // About the middle, so that the timing stays right.
    (grid: ChipGrid, by: number) => ({ ...grid, start: grid.start - by, step: grid.step + (2 * by) / count }),
  ];
  let grid = coarse;
  for (const size of REFINEMENTS) {
    for (const move of moves) {
      const [below, here, above] = [-size, 0, size].map((by) => merit(move(grid, by)));
      const bend = Math.max(2 * here - below - above, Math.abs(above - below) / 2);
      if (bend > 0) grid = move(grid, (size * (above - below)) / (2 * bend));
    }
  }
  return grid;
}

/** Only the part in phase is measured: the other holds the neighbours of a chip, even with no noise. */
export function fitPreamble(baseband: Float32Array, form: FrameForm, coarse: ChipGrid): PreambleFit {
  const grid = refined(baseband, form, coarse);
  const periods = periodsIn(form);
  const count = periods * PERIOD_CHIPS;
  const chips = chipsOf(baseband, grid, count);
  const [re, im] = sumOver(despread(chips), form);
  const radians = Math.atan2(im, re);
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  const folded = new Float64Array(PERIOD_CHIPS);
  let power = 0;
  for (let chip = 0; chip < count; chip++) {
    const value = chips[2 * chip] * cos + chips[2 * chip + 1] * sin;
    folded[chip % PERIOD_CHIPS] += (signOf(form, Math.floor(chip / PERIOD_CHIPS)) * value) / periods;
    power += (value * value) / count;
  }
  const signal = (re * re + im * im) / count ** 2;
  const foldedPower = folded.reduce((sum, value) => sum + value * value, 0) / PERIOD_CHIPS;
  const repeating = foldedPower - (power - foldedPower) / (periods - 1);
  const chipSnr = signal / (2 * Math.max(power - signal, 1e-6 * power));
  return { form, grid, radians, chipSnr: chipSnr || 0, share: signal / repeating || 0 };
}
