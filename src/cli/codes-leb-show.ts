import { type Command, Option } from 'commander';
import { leastChecksBySingleton, meetsHammingBound } from '../codes/error-block/bounds.js';
import { type BlockCode, dimensionOf } from '../codes/error-block/code.js';
import { CosetTable } from '../codes/error-block/cosets.js';
import { constantOf } from '../codes/error-block/cyclic.js';
import { distanceOf } from '../codes/error-block/distance.js';
import { formatType, largestFirst, lengthOf } from '../codes/error-block/partition.js';
import { enumeratorsOf } from '../codes/error-block/weights.js';
import { packingRadius } from '../codes/packing-radius.js';
import { InputError } from '../errors.js';
import { CODE_HELP, lebCommand, PIPED_EXAMPLE, readCode, titleOf } from './codes-leb-common.js';
import { printJson, printResult } from './result.js';
import { say } from './terminal.js';

interface ShowFlags {
  radii?: boolean;
  weights?: boolean;
  json?: boolean;
}

function figuresOf(code: BlockCode, flags: ShowFlags) {
  const omitted: Record<string, string> = {};
  const showsAll = !flags.radii && !flags.weights;
  // A part that was asked for by name is refused if it is too large. Otherwise the rest is still worth showing.
  const part = <Value>(name: string, isAsked: boolean | undefined, work: () => Value): Value | null => {
    try {
      return isAsked || showsAll ? work() : null;
    } catch (error) {
      if (isAsked || !(error instanceof InputError)) throw error;
      omitted[name] = error.message;
      return null;
    }
  };
  const leaders = part('coveringRadius', flags.radii, () => new CosetTable(code).leaders);
  const enumerators = part('weights', flags.weights, () => enumeratorsOf(code));
  const lightest = enumerators?.weights.findIndex((words, weight) => weight > 0 && words > 0n) ?? -1;
  const distance = lightest > 0 ? lightest : part('distance', flags.radii, () => distanceOf(code));
  const { field, type, checkMatrix } = code;
  const checks = checkMatrix.length;
  return {
    q: field.size,
    type: formatType(type),
    n: lengthOf(type),
    k: dimensionOf(code),
    distance,
    perfect: distance === null ? null : meetsHammingBound(code, distance),
    mds: distance === null ? null : leastChecksBySingleton(largestFirst(type), distance) === checks,
    constant: constantOf(code),
    packingRadius: distance === null ? null : packingRadius(distance),
    coveringRadius: leaders && leaders.length - 1,
    redundancyBound: checks,
    cosetLeaders: leaders,
    weights: enumerators?.weights.map(String) ?? null,
    dualWeights: enumerators?.dualWeights.map(String) ?? null,
    omitted,
  };
}

/** The enumerator as a polynomial in Z. */
function polynomialOf(weights: readonly string[]): string {
  const term = (words: string, weight: number): string =>
    weight === 0 ? words : `${words === '1' ? '' : words}Z${weight === 1 ? '' : `^${weight}`}`;
  return weights.flatMap((words, weight) => (words === '0' ? [] : [term(words, weight)])).join(' + ');
}

function cycleText({ field }: BlockCode, constant: number | null): string {
  if (constant === null) return 'no';
  if (constant === 1) return 'yes';
  return constant === field.negate(1) ? 'negacyclic' : `constacyclic, with the constant ${constant}`;
}

async function show(path: string, flags: ShowFlags): Promise<void> {
  const code = await readCode(path);
  const figures = figuresOf(code, flags);
  if (flags.json) return printJson(figures);
  const { perfect, mds, coveringRadius, cosetLeaders, weights, dualWeights } = figures;
  const answer = (fact: boolean | null): string | null => (fact === null ? null : fact ? 'yes' : 'no');
  const lines = Object.entries({
    Perfect: answer(perfect),
    MDS: answer(mds),
    Cyclic: cycleText(code, figures.constant),
    'Packing radius': figures.packingRadius,
    'Covering radius':
      cosetLeaders && `${coveringRadius}; the redundancy bound is ${figures.redundancyBound}`,
    'Coset leaders': cosetLeaders && polynomialOf(cosetLeaders.map(String)),
    Weights: weights && polynomialOf(weights),
    'Dual weights': dualWeights && polynomialOf(dualWeights),
  }).flatMap(([name, value]) => (value === null ? [] : [`${name.padEnd(17)}${value}\n`]));
  await printResult([titleOf(code, figures.distance), ...lines]);
  for (const [name, why] of Object.entries(figures.omitted)) {
    say(`No ${name.replace('Radius', ' radius')}: ${why}.`);
  }
}

export function showCommand(): Command {
  return lebCommand(
    'show',
    'Give the radii and the weight enumerators of a code and its dual.',
    PIPED_EXAMPLE,
    'show -',
  )
    .argument('<code>', CODE_HELP)
    .addOptions([
      new Option('--radii', 'only the radii'),
      new Option('--weights', 'only the weight enumerators'),
    ])
    .action(show);
}
