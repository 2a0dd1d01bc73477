import { describe, expect, test } from 'vitest';
import { QuasiCyclicCode } from '../../src/codes/quasi-cyclic/code.js';
import { recordCode } from '../../src/codes/quasi-cyclic/records.js';
import { Search } from '../../src/codes/quasi-cyclic/search.js';
import { scratchFolder } from '../support/command.js';

function searched(request, steps) {
  const search = new Search(request);
  for (let i = 0; i < steps && !search.reached; i++) search.step();
  return search.code();
}

test('[207,9] needs its repeated polynomial: no other gives distance 100', () => {
  const { polynomials } = recordCode('207,9');
  const fitting = Array.from({ length: 512 }, (_, value) => BigInt(value)).filter(
    (other) => new QuasiCyclicCode(9, polynomials.with(polynomials.lastIndexOf(3n), other)).distance >= 100,
  );
  expect(fitting).toEqual([3n, 6n, 12n, 24n, 48n, 96n, 192n, 257n, 384n]);
});

test('[45,10,18] is found from every one of 200 seeds', () => {
  for (let seed = 0; seed < 200; seed++) {
    expect(searched({ n: 45, k: 10, m: 15, d: 18, seed }, 5000)).toMatchObject({ k: 10, distance: 18 });
  }
});

test.each(['162,9', '171,9', '180,9', '189,9', '207,9', '225,9', '160,10', '170,10'])(
  'the record [%s] is found again',
  (name) => {
    const { n, k, m, distance } = recordCode(name);
    expect(searched({ n, k, m, d: distance, seed: 1 }, 50_000)).toMatchObject({ n, k, distance });
  },
);

test.each([4, 6, 7])('with two circulants of size %i it finds the best code of each dimension', (m) => {
  const best = new Map();
  for (let a = 1n; a < 2 ** m; a++) {
    for (let b = 0n; b <= a; b++) {
      const { k, distance } = new QuasiCyclicCode(m, [a, b]);
      best.set(k, Math.max(best.get(k) ?? 0, distance));
    }
  }
  for (const [k, d] of best) {
    expect(searched({ n: 2 * m, k, m, d, seed: 1 }, 2000)).toMatchObject({ k, distance: d });
  }
});

describe('the command', () => {
  test.each([
    ['show', /must be one of 144,9 .* 112,13; for your own/],
    ['show 91,13', /not '91,13'/],
    ['show 91,12 --m 7 --polynomials 13', /not both/],
    ['encode 91,12 --m 7 --polynomials 13', /not both/],
    ['show --m 7', /needs both --m and --polynomials/],
    ['show --m 7 --polynomials 13,19', /must be octal .* not '19'/],
    ['show --m 64 --polynomials 1', /too large: .* about 1.8e19 codewords/],
    ['search --n 45 --k 10', /needs --m, --d/],
    ['search --n 45 --k 0 --m 15 --d 18', /--k must be a whole number/],
    ['search --n 128 --k 64 --m 64 --d 20', /too large: .* about 2.8e17/],
    ['encode 45,10', /line 1 .* must be 10 bits/, '101'],
    ['decode 45,10', /line 2 .* has 45 bits, not 3/, '\n101'],
    ['decode 45,10', /add --soft/, '0.5 -1'],
    ['decode --soft --m 3 --polynomials 7', /must be a number .* not '1e999'/, '1 1e999 1'],
  ])('%s is refused', (line, message, input) => {
    expect(scratchFolder().bentwave(`codes qc ${line}`, input)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  test('the results before a bad line are still valid JSON', () => {
    const { status, stdout } = scratchFolder().bentwave(
      'codes qc encode --m 3 --polynomials 7 --json',
      '1\n2\n',
    );
    expect([status, JSON.parse(stdout)]).toEqual([2, [{ codeword: '111' }]]);
  });

  test('list gives the 19 codes', () => {
    const { bentwave } = scratchFolder();
    expect(bentwave('codes qc list').stdout).toMatch(/^91,12 +13 +40 +19 +0.132$/m);
    expect(JSON.parse(bentwave('codes qc list --json').stdout)).toHaveLength(19);
  });

  // The paper shows that 18 is the most, which the bounds here cannot tell.
  const HOPELESS = 'codes qc search --n 45 --k 10 --m 15 --d 20 --json';

  test('a search that runs out of time gives its best code, and exits with 1', () => {
    const { status, stdout, stderr } = scratchFolder().bentwave(`${HOPELESS} --seconds 0.1`);
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { k: 10, target: 20, reached: false }]);
    expect(stderr).toContain(`the best code has distance ${JSON.parse(stdout).distance}, not 20`);
  });

  test('so does Ctrl-C', async () => {
    const running = scratchFolder().start(`${HOPELESS} --seconds 1000`);
    await expect.poll(running.said, { timeout: 20_000 }).toMatch(/distance 18 of 20/);
    running.child.kill('SIGINT');
    const { status, stdout, stderr } = await running;
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { distance: 18, reached: false }]);
    expect(stderr).toMatch(/Interrupted after/);
  });
});
