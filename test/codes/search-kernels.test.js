import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/algebra/polynomial.js';
import { blockCodeFor } from '../../src/codes/reed-solomon/block-code.js';
import { packPoints, RationalFitter } from '../../src/codes/reed-solomon/rational-fitter.js';
import { SumMatcher } from '../../src/codes/reed-solomon/sum-matcher.js';
import { Random } from '../../src/dsp/random.js';
import { below, SIZES } from '../support/reed-solomon.js';

describe('meeting in the middle', () => {
  const matcher = new SumMatcher();
  const prime = 1009;
  const choicesOf = (groups) =>
    groups.reduce(
      (all, group) => all.flatMap((terms) => [terms, ...group.map((term) => [...terms, term])]),
      [[]],
    );
  const total = (terms, field) => terms.reduce((sum, term) => sum + term[field], 0);
  const nameOf = (terms) => `${terms.map(({ name }) => name).sort()}`;

  function load(seed) {
    const random = new Random(seed);
    let name = 0;
    matcher.clear();
    return matcher.halves.map((half) =>
      [3, 0, 4, 2, 3].map((size) => {
        half.startGroup();
        let cost = 1;
        return Array.from({ length: size }, () => {
          cost += random.uint32() % 3;
          const term = { name: name++, cost, value: random.uint32() % prime };
          half.add(term, cost, term.value / prime);
          return term;
        });
      }),
    );
  }

  function matchesOf([left, right], target) {
    const pairs = left.flatMap((a) => right.map((b) => [...a, ...b]));
    return pairs.filter((terms) => total(terms, 'value') % prime === target).map(nameOf);
  }

  test.each([0, 1, 700])('finds every choice that adds up to %i', (target) => {
    const expected = matchesOf(load(target).map(choicesOf), target);
    expect(expected.length).toBeGreaterThan(30);
    expect(
      matcher
        .match(target / prime, 1000)
        .map(nameOf)
        .sort(),
    ).toEqual(expected.sort());
  });

  test('keeps the cheapest sums of a half that has too many', () => {
    const halves = load(4).map((groups) =>
      choicesOf(groups).sort((a, b) => total(a, 'cost') - total(b, 'cost')),
    );
    const upTo = (extra) =>
      halves.map((half) => half.filter((terms) => total(terms, 'cost') < total(half[150], 'cost') + extra));
    const found = matcher.match(5 / prime, 150).map(nameOf);
    expect(matchesOf(upTo(0), 5).length).toBeGreaterThan(5);
    expect(found).toEqual(expect.arrayContaining(matchesOf(upTo(0), 5)));
    expect(matchesOf(upTo(1), 5)).toEqual(expect.arrayContaining(found));
  });
});

describe.each(SIZES.slice(0, -1))('a rational function, with %s words', (size) => {
  const code = blockCodeFor(size);
  const { field } = code;
  const fitter = new RationalFitter(code);

  /** A function of degrees 9 and 4 has 14 free constants. Its one pole is at place 30. */
  function pointsFound(given, truePlaces) {
    const random = new Random(given);
    const draw = () => field.of(1n + below(random, field.order - 1n));
    const [top, bottom] = [10, 4].map((length) => Array.from({ length }, draw));
    const points = Array.from({ length: 32 }, (_, place) => {
      if (place === 30) return { place };
      const x = field.of(place + 1);
      const divisor = field.multiply(evaluate(field, bottom, x), field.subtract(x, field.of(31)));
      const value = field.multiply(evaluate(field, top, x), field.invert(divisor));
      return { place, value: place < given || truePlaces.includes(place) ? value : field.add(value, draw()) };
    });
    return [...fitter.fit(packPoints(points), [...points.keys()], given, 5, 2).found].sort((a, b) => a - b);
  }

  test.each([10, 11])('is found from %i given points, guesses and votes', (given) => {
    const truePlaces = [12, 14, 15, 19, 23, 27, 28, 30];
    expect(pointsFound(given, truePlaces)).toEqual(truePlaces);
  });

  test('is found when the given points fix it already', () => {
    expect(pointsFound(15, [22, 25, 26, 27, 28, 30])).toEqual(expect.arrayContaining([26, 27, 28, 30]));
  });

  test('is not found in too few points', () => {
    expect(pointsFound(11, [12, 30])).toEqual([]);
  });
});
