import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { galoisField } from '../../src/algebra/galois-field.js';
import { primePowerOf } from '../../src/algebra/primes.js';
import { boundsOf } from '../../src/codes/constant-weight/bounds.js';
import { CONSTRUCTIONS, construct, unmetNeed } from '../../src/codes/constant-weight/constructions.js';
import { planSequences } from '../../src/codes/constant-weight/planner.js';
import { verify } from '../../src/codes/constant-weight/verify.js';
import { ROOT, scratchFolder } from '../support/command.js';

const range = (length) => Array.from({ length }, (_, i) => i);
const fieldsUpTo = (limit) =>
  range(limit + 1).flatMap((q) => {
    const power = primePowerOf(q);
    return power ? [{ q, p: power.prime, r: power.exponent }] : [];
  });

/** The table of constructions in the docs. */
function countOf(name, q, n, k) {
  if (name === '4' && n === q + 1) return q ** (k - 2) * (q - 1);
  return q ** (k - ({ V: 2, VI: 3, 3: 1, 4: 1 }[name] ?? 0));
}

test.each(CONSTRUCTIONS)('every small code of Construction %s keeps its promises', (name) => {
  const dense = name === 'III' || name === 'IV';
  let verified = 0;
  for (const { q, p, r } of fieldsUpTo(19).filter((field) => !dense || field.p % 4 === 3)) {
    const patterns = dense && (p === 3 || p === 7) ? ['legendre', 'm-sequence'] : [undefined];
    for (const n of range(q + 2)) {
      for (const [k, pattern] of range(n).flatMap((below) => patterns.map((each) => [below + 1, each]))) {
        if (unmetNeed(name, { p, r, n, k })) continue;
        const code = construct(name, { p, r, n, k, pattern });
        const { count, length, weight, cyclicDistance, permutable, shiftStep } = code;
        const withShifts = Number(count) * (permutable ? length / shiftStep : 1);
        const ones = Number(count) * weight;
        if (ones > (permutable ? 6000 * Math.sqrt(shiftStep) : 100_000)) continue;
        const [found, label] = [verify(code), `q = ${q}, n = ${n}, k = ${k}`];
        expect(Number(count), label).toBe(countOf(name, q, n, k));
        expect(found.weights, label).toEqual([dense ? (n * (p + 1)) / 2 : n]);
        const promised = (n - k + 1) * (dense ? (p + 1) / 2 : 2);
        expect(cyclicDistance, label).toBe(promised);
        if (permutable) expect(found.cyclicDistance, label).toBeGreaterThanOrEqual(promised);
        else expect(found, label).toMatchObject({ distance: promised, closed: true });
        const { johnsonNested, plotkin = johnsonNested } = boundsOf({ length, weight, distance: promised });
        expect(withShifts, label).toBeLessThanOrEqual(Math.min(Number(johnsonNested), Number(plotkin)));
        verified++;
      }
    }
  }
  expect(verified).toBeGreaterThan(10);
});

test('the 28,392 sequences over GF(169) lie exactly 336 apart, and there can be no more', () => {
  const [q, n] = [169, 170];
  const code = construct('4', { p: 13, r: 2, n, k: 3 });
  const field = galoisField(q * q);
  const elements = range(q * q).filter((x) => field.power(x, q) === x);
  const symbols = new Map(elements.map((element, symbol) => [element, symbol]));
  // The code is all that obeys the recurrence (x − 1)(x − α)(x − 1/α), so three symbols fix a word.
  const factor = field.add(1, field.add(field.exp(q - 1), field.exp(1 - q)));
  const tableOf = (operation) => elements.map((a) => elements.map((b) => symbols.get(operation(a, b))));
  const sums = tableOf((a, b) => field.add(a, b));
  const steps = tableOf((b, c) => field.multiply(factor, field.subtract(c, b)));
  const next = (a, b, c) => sums[a][steps[b][c]];

  const seen = new Uint8Array(q ** 3);
  let [faults, mostZeros] = [0, 0];
  for (let index = 0; index < code.count; index++) {
    const word = code.slotsOf(index).map((slot, block) => slot - block * q);
    for (let i = 0; i < n; i++) {
      const [a, b, c] = [word[i], word[(i + 1) % n], word[(i + 2) % n]];
      if (seen[(a * q + b) * q + c]++ !== 0 || next(a, b, c) !== word[(i + 3) % n]) faults++;
    }
    mostZeros = Math.max(mostZeros, word.filter((symbol) => symbol === 0).length);
  }
  expect(faults).toBe(0);
  // The shifts are all words but the q constant ones. So two of them agree where a third word is zero.
  expect(Number(code.count) * n).toBe(q ** 3 - q);
  expect(range(q).map((symbol) => seen[symbol * (q * q + q + 1)])).not.toContain(1);
  expect(2 * (n - mostZeros)).toBe(336);
});

const FIELDS = fieldsUpTo(1024);

/** The planner's rule as the docs state it, with no short cut. */
function planPlainly(users, active, alignment) {
  const plans = [];
  for (const { q, r } of FIELDS) {
    for (const name of [...(r === 1 ? ['V', 'VI'] : []), ...(alignment === 'block' ? ['3', '4'] : [])]) {
      const longest = name === 'V' || name === '3' ? q - 1 : q + 1;
      for (let n = 3; n <= 256; n++) {
        if (longest % n !== 0) continue;
        const oddOnly = name === 'VI' || (name === '4' && n % 2 === 0);
        let k = oddOnly ? 3 : 2;
        while (countOf(name, q, n, k) < users) k += oddOnly ? 2 : 1;
        const hits = (k - 1) * (alignment === 'none' ? 2 : 1);
        if (k < n && active * hits < n)
          plans.push({ name, q, n, k, length: n * q, sigma: n - (active - 1) * hits });
      }
    }
  }
  const [best] = plans.toSorted((a, b) => b.sigma / b.length - a.sigma / a.length);
  return plans
    .filter((plan) => 10 * plan.sigma * best.length >= 9 * best.sigma * plan.length)
    .sort((a, b) => a.length - b.length || b.sigma - a.sigma || a.k - b.k || a.q - b.q)[0];
}

test('the planner follows its rule, and its plans never change', () => {
  const hash = createHash('sha256');
  for (const alignment of ['none', 'slot', 'block']) {
    for (const users of [1, 2, 3, 4, 5, 7, 8, 11, 12, 16, 17, 18, 32, 100, 169, 170, 1000, 65_536, 2 ** 32]) {
      for (const active of [1, 2, 3, 4, 5, 8, 13, 25].filter((each) => each <= users)) {
        const { sequences, cleanPackets: sigma } = planSequences({ users, active, alignment });
        const { construction: name, p, r, n, k, length } = sequences;
        const plan = { name, q: p ** r, n, k, length, sigma };
        expect(plan, `${users} ${active} ${alignment}`).toEqual(planPlainly(users, active, alignment));
        hash.update(JSON.stringify([plan, sequences.slotsOf(users - 1)]));
      }
    }
  }
  expect(hash.digest('hex').slice(0, 16)).toBe('14da54667b81bbcf');
});

test.each([
  [169, 3, 'none'],
  [16, 8, 'none'],
  [169, 3, 'slot'],
  [30, 10, 'slot'],
  [60, 10, 'block'],
])('%i users, %i active, alignment %s: no delay spoils more than its share', (users, active, alignment) => {
  const { sequences, cleanPackets } = planSequences({ users, active, alignment });
  const ticksPerSlot = 3;
  const period = sequences.length * ticksPerSlot;
  const step = { none: 1, slot: ticksPerSlot, block: ticksPerSlot * sequences.p ** sequences.r }[alignment];
  const starts = range(users).map((user) => sequences.slotsOf(user).map((slot) => slot * ticksPerSlot));
  const [spoilt, lastSpoilt] = [new Uint8Array(period), new Int32Array(period)];
  let most = 0;
  for (const mine of starts) {
    for (const other of starts) {
      spoilt.fill(0);
      lastSpoilt.fill(-1);
      for (const start of mine) {
        for (const otherStart of other) {
          for (let lead = 1 - ticksPerSlot; lead < ticksPerSlot; lead++) {
            const delay = (start + lead - otherStart + 2 * period) % period;
            if (delay % step !== 0 || lastSpoilt[delay] === start) continue;
            if (other === mine && Math.min(delay, period - delay) < ticksPerSlot) continue;
            lastSpoilt[delay] = start;
            most = Math.max(most, ++spoilt[delay]);
          }
        }
      }
    }
  }
  expect(sequences.weight - (active - 1) * most).toBe(cleanPackets);
  // Nor can the active users together imitate a silent one, or one of themselves at another delay.
  expect(active * most).toBeLessThan(sequences.weight);
});

test('the examples in the docs and in the help run', () => {
  const { bentwave } = scratchFolder();
  const examplesIn = (text) => [...text.matchAll(/^ +bentwave (codes cw .*)$/gm)].map(([, line]) => line);
  const texts = ['sequences', 'plan', 'build', 'words', 'bounds'].map(
    (name) => bentwave(`codes cw ${name} --help`).stdout,
  );
  const lists = [...texts, readFileSync(join(ROOT, 'docs/constant-weight-codes.md'), 'utf8')].map(examplesIn);
  expect(lists).not.toContainEqual([]);
  for (const line of new Set(lists.flat())) {
    expect(bentwave(line), line).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d/) });
  }
});

test('the commands print for people', () => {
  const cw = (line) => scratchFolder().bentwave(`codes cw ${line}`);
  const plan = cw('plan --users 8 --active 3').stdout;
  expect(plan).toMatch("at least 8 of a user's 16 packets");
  expect(cw(/bentwave codes cw (.*)/.exec(plan)[1]).stdout).toMatch(/^((\d+ ){15}\d+\n){8}$/);
  expect(cw('build golay-ternary').stdout).toMatch(/cyclic distance +≥ 10 +10\n/);
  expect(cw('build I --p 101 --n 100 --k 4').stdout).toMatch('too large: the code has 104,060,401 words');
  const { stdout, stderr } = cw('sequences --p 13 --r 2 --n 170 --k 3 --sigma 60');
  expect(new Set(stdout.trim().split('\n')).size).toBe(28_392);
  expect(stderr).toMatch(/28,392 sequences.*The paper counts 28,561.*56 active users/s);
});

test.each([
  ['sequences', '--p, --n and --k are required'],
  ['plan --users 4', '--active is required'],
  ['sequences --p 13 --n 12 --k 4 --first 169 --json', 'there is no word 169'],
  ['sequences --p 13 --n 12 --k 4 --sigma 13', 'sigma must be a whole number from 1 to 12'],
  ['build VII', 'the construction must be one of I, II'],
  ['words golay-binary --k 3', 'takes no --k'],
])('codes cw %s is a wrong call', (line, message) => {
  expect(scratchFolder().bentwave(`codes cw ${line}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
