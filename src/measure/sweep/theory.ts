// Error rates of exact maximum-likelihood decoding in white noise, with perfect synchronisation.
import { BentCode } from '../../codes/bent/bent-code.js';
import { SIDE } from '../../codes/bent/square.js';
import { MaioranaCode } from '../../codes/maiorana/maiorana-code.js';
import { QuadraticCode } from '../../codes/quadratic/quadratic-code.js';
import { parityOf } from '../../codes/reed-solomon/reed-solomon.js';
import { type CodeName, codeNamed } from '../../codes/registry.js';
import { Uncoded } from '../../codes/uncoded.js';
import { bitsPerWord, WORD_CHIPS, type WordCode } from '../../codes/word-code.js';
import { fromDb } from '../../dsp/decibels.js';
import { normalDensity, normalTail } from '../../dsp/normal.js';
import { Body, CHECK_BYTES, type FrameShape, shapeOf } from '../../modem/body.js';
import { formOf } from '../../modem/form.js';
import { wordsInFrame } from '../../modem/frame.js';
import { distanceDistribution, maioranaDistances } from './distances.js';
import type { Experiment } from './plan.js';

export type TheoryKind = 'exact' | 'union-bound' | 'perfect-sync' | 'perfect-sync-union-bound';

export interface Theory {
  kind: TheoryKind;
  rateAt(ebn0Db: number): number;
}

interface WordTheory {
  exact: boolean;
  /** @param esn0 a word's energy over N0, as a ratio */
  rateAt(esn0: number): number;
}

/** 1 − Π (1 − chance)^count, without losing small chances. */
function chanceOfAny(...events: [chance: number, count: number][]): number {
  return (
    -Math.expm1(events.reduce((sum, [chance, count]) => sum + (count && count * Math.log1p(-chance)), 0)) || 0
  );
}

/** The sent word's correlation x is wrong if it is negative, or smaller in size than one of the other 255. */
function biorthogonalRate(esn0: number): number {
  const mean = Math.sqrt(2 * esn0);
  const integrand = (x: number): number =>
    normalDensity(x - mean) * chanceOfAny([2 * normalTail(x), WORD_CHIPS - 1]);
  // Simpson's rule. Nothing is left 10 deviations above the mean.
  const steps = 1000;
  const step = (mean + 10) / steps;
  let sum = integrand(0);
  for (let i = 1; i < steps; i++) sum += (i % 2 ? 4 : 2) * integrand(i * step);
  return normalTail(mean) + (sum * step) / 3;
}

/** The chance that noise favours a given word at this Hamming distance. */
function pairRate(esn0: number, distance: number): number {
  return normalTail(Math.sqrt((2 * esn0 * distance) / WORD_CHIPS));
}

function unionBound(distances: Map<number, number>): WordTheory {
  const distribution = [...distances];
  const sumAt = (esn0: number): number =>
    distribution.reduce((sum, [distance, words]) => sum + words * pairRate(esn0, distance), 0);
  return { exact: false, rateAt: (esn0) => Math.min(1, sumAt(esn0)) };
}

function deriveWordTheory(code: WordCode): WordTheory | undefined {
  // Only the biorthogonal code has this many words this far apart.
  if (code.words === BigInt(2 * WORD_CHIPS) && code.distance === WORD_CHIPS / 2) {
    return { exact: true, rateAt: biorthogonalRate };
  }
  if (code instanceof Uncoded) {
    return { exact: true, rateAt: (esn0) => chanceOfAny([pairRate(esn0, 1), WORD_CHIPS]) };
  }
  if (code instanceof MaioranaCode) return unionBound(maioranaDistances(SIDE));
  return code instanceof BentCode || code instanceof QuadraticCode
    ? unionBound(distanceDistribution(code))
    : undefined;
}

const derived = new Map<WordCode, WordTheory | undefined>();

function wordTheory(code: WordCode): WordTheory | undefined {
  if (!derived.has(code)) derived.set(code, deriveWordTheory(code));
  return derived.get(code);
}

/** The chance that more than `most` of `count` words are wrong. */
function chanceOfMoreThan(most: number, count: number, rate: number): number {
  if (rate === 0 || rate === 1) return rate;
  let sum = 0;
  let logWays = 0;
  for (let wrong = 1; wrong <= count; wrong++) {
    logWays += Math.log((count - wrong + 1) / wrong);
    if (wrong > most) sum += Math.exp(logWays + wrong * Math.log(rate) + (count - wrong) * Math.log1p(-rate));
  }
  return Math.min(1, sum);
}

/** The chance that a body is lost, from that of a word. Undefined for an outer code whose theory is not known. */
function bodyLoss(body: Body): ((wordRate: number) => number) | undefined {
  const { code, outer, length } = body.shape;
  if (outer === 'none') {
    // Uncoded bits fail one by one, and those that pad the last word do no harm.
    const wordsAtRisk = code === 'uncoded' ? (8 * (length + CHECK_BYTES)) / WORD_CHIPS : body.words;
    return (rate) => chanceOfAny([rate, wordsAtRisk]);
  }
  const parity = parityOf(outer);
  if (!parity) return undefined;
  const blocks = (body.words - body.dataWords) / parity;
  const shorter = Math.floor(body.words / blocks);
  const longerBlocks = body.words % blocks;
  const blockLoss = (words: number, rate: number): number => chanceOfMoreThan(parity / 2, words, rate);
  return (rate) =>
    chanceOfAny(
      [blockLoss(shorter, rate), blocks - longerBlocks],
      [blockLoss(shorter + 1, rate), longerBlocks],
    );
}

/**
 * A plain receiver: it takes the best word alone, so every header word must be right, and the outer code corrects
 * errors up to half its parity. The real one has lists, and does better. All overhead takes its share of the energy.
 */
function frameTheory(shape: FrameShape): Theory | undefined {
  const form = formOf(shape);
  const [header, words] = [wordTheory(codeNamed(form.headerCode)), wordTheory(codeNamed(shape.code))];
  const lossOf = bodyLoss(new Body(shape));
  if (!header || !words || !lossOf) return undefined;
  return {
    kind: header.exact && words.exact ? 'perfect-sync' : 'perfect-sync-union-bound',
    rateAt(ebn0Db) {
      const esn0 = (fromDb(ebn0Db) * 8 * shape.length) / wordsInFrame(shape);
      return chanceOfAny([header.rateAt(esn0), form.headerWords], [lossOf(words.rateAt(esn0)), 1]);
    },
  };
}

/** Undefined for a code whose theory is not known. It knows nothing of an amplifier. */
export function theoryOf(experiment: Experiment, name: CodeName): Theory | undefined {
  const code = codeNamed(name);
  if (experiment.level === 'frame')
    return frameTheory(shapeOf(name, experiment.outer ?? undefined, experiment.frameBytes));
  const theory = wordTheory(code);
  return (
    theory && {
      kind: theory.exact ? 'exact' : 'union-bound',
      rateAt: (ebn0Db) => theory.rateAt(bitsPerWord(code) * fromDb(ebn0Db)),
    }
  );
}
