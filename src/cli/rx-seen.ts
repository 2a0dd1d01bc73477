// What the input looked like, in words and for the JSON result.
import { toDb } from '../dsp/decibels.js';
import type { Seen } from '../measure/diagnosis/appearance.js';
import { scaled } from '../radio/scaled.js';
import { counted, grouped } from './numbers.js';

/** Less DC than this, against the rest of the power, is not worth a word. */
const NOTABLE_DC = 0.1;
const NOTABLE_RAIL_SHARE = 0.001;

const roughly = (value: number, digits = 2): number => Number(value.toPrecision(digits));
const percent = (share: number): string => `${roughly(100 * share)}%`;
const dbfs = (power: number): number | null => (power > 0 ? Number(toDb(power).toFixed(1)) : null);

function describeBand({ band }: Seen, sampleRateHz: number | undefined): string {
  if (!band) return 'a flat spectrum';
  const show = (cycles: number): string =>
    sampleRateHz ? `${scaled(roughly(cycles * sampleRateHz, 3))} Hz` : `${roughly(cycles)}`;
  const where = Math.abs(band.centre) < band.width / 10 ? 'at the centre' : `around ${show(band.centre)}`;
  const unit = sampleRateHz ? '' : ' of the sample rate';
  return `a band ${show(band.width)}${unit} wide, ${where}`;
}

export function describeSeen(seen: Seen, sampleRateHz: number | undefined): string {
  const { samples, excerptSamples, power, dcPower, railShare, wildShare, bursts, burstShare } = seen;
  const part = excerptSamples < samples ? `in the ${grouped(excerptSamples)} samples kept, ` : '';
  const timing =
    bursts > 0 ? `${counted(bursts, 'burst')} for ${percent(burstShare)} of the time` : 'no bursts';
  const facts = [
    sampleRateHz && `${roughly(samples / sampleRateHz, 3)} s`,
    power > 0
      ? `level ${dbfs(power)} dBFS`
      : wildShare === 0 && (dcPower === 0 ? 'only zeros' : 'one value throughout'),
    dcPower > NOTABLE_DC * power && `DC at ${dbfs(dcPower)} dBFS`,
    power > 0 && railShare >= NOTABLE_RAIL_SHARE && `${percent(railShare)} of values at the rails`,
    wildShare > 0 && `${percent(wildShare)} of samples NaN, infinite or huge`,
    power > 0 && excerptSamples >= 1024 && `${part}${timing} and ${describeBand(seen, sampleRateHz)}`,
  ];
  return `Seen: ${facts.filter(Boolean).join('; ')}.`;
}

export function seenJson({ power, dcPower, railShare, wildShare, bursts, band }: Seen): object {
  return {
    levelDbfs: dbfs(power),
    dcDbfs: dbfs(dcPower),
    railShare,
    notFiniteShare: wildShare,
    bursts,
    centreCyclesPerSample: band?.centre ?? null,
    widthCyclesPerSample: band?.width ?? null,
  };
}
