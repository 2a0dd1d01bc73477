import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jsonLines, scratchFolder } from '../support/command.js';
import { bytesOf, range, silence, transmit } from '../support/signals.js';
import { burstsOf, sharedLink } from '../support/users.js';

const SMALL = '--code dg-112 --frame-bytes 24';
const SHARED = sharedLink({ users: 3, active: 2 });
const DATA = [bytesOf(90, 1), bytesOf(30, 2), bytesOf(50, 3)].map((bytes) => Buffer.from(bytes));

function added(parts) {
  const sum = silence(Math.max(...parts.map(({ start, samples }) => start + samples.length / 2)));
  for (const { start, samples } of parts)
    for (let i = 0; i < samples.length; i++) sum[2 * start + i] += samples[i];
  return sum;
}

const delayed = (user, delay, gain = 1) =>
  burstsOf(user, DATA[user], SHARED).map((burst) => ({
    ...burst,
    start: burst.start + delay,
    samples: burst.samples.map((value) => gain * value),
  }));

/** User 2 starts first, and its first packet is hit by user 0's. */
function twoUsers() {
  const folder = scratchFolder();
  folder.write('air.cf32', added([...delayed(2, 0), ...delayed(0, 3001, 20)]));
  return folder;
}

describe('tx and rx as users', () => {
  test('a file goes from tx --user to rx, which is told nothing of the timetable', () => {
    const { bentwave, write } = scratchFolder();
    write('data', DATA[0]);
    const sent = JSON.parse(
      bentwave(`tx data --to air.cs8 --user 2 --users 3 --active 2 ${SMALL} --json`).stdout,
    );
    const { messageBytes, plan } = SHARED.timetable;
    expect(sent).toMatchObject({
      bytes: 90,
      framesSent: Math.ceil(90 / messageBytes) * plan.sequences.weight,
      timetable: { users: 3, active: 2, alignment: 'none', messageBytes },
    });
    expect(bentwave('rx --from air.cs8')).toMatchObject({ status: 0, bytes: DATA[0] });
  });

  test('rx names the users who collide, and gives each one a file', () => {
    const { bentwave, read } = twoUsers();
    const { status, stdout } = bentwave('rx --from air.cf32 --users-to got --frames log --json');
    const { users, complete, bytes } = JSON.parse(stdout);
    expect([status, complete, bytes]).toEqual([0, true, 140]);
    expect(users).toMatchObject(
      [0, 2].map((user) => ({ user, complete: true, file: `got/user-${user}.bin` })),
    );
    expect([read('got/user-0.bin'), read('got/user-2.bin')]).toEqual([DATA[0], DATA[2]]);
    const good = jsonLines(read('log')).filter(({ ok }) => ok);
    expect(good.filter(({ user }) => user === 2)).toHaveLength(users[1].packets);
    expect(good.length).toBeLessThan(delayed(0, 0).length + delayed(2, 0).length);

    const again = bentwave('rx --from air.cf32 --users-to got');
    expect([again.status, again.stderr]).toEqual([2, expect.stringMatching(/user-0.bin.*--force/)]);
    expect(bentwave('rx --from air.cf32 --users-to got --force').status).toBe(0);
    expect(read('got/user-0.bin')).toEqual(DATA[0]);
  });

  test('rx --user takes one user alone, and fails if that one is silent', () => {
    const { bentwave } = twoUsers();
    expect(bentwave('rx --from air.cf32 --user 2 --once')).toMatchObject({ status: 0, bytes: DATA[2] });
    expect(bentwave('rx --from air.cf32 --once')).toMatchObject({
      status: 0,
      bytes: Buffer.concat([DATA[0], DATA[2]]),
    });
    expect(bentwave('rx --from air.cf32 --user 1')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('User 1 was not heard.'),
    });
  });

  test("in one output, plain data comes first and then each user's in one piece", () => {
    const { bentwave, write, read } = scratchFolder();
    const plain = { start: 0, samples: transmit(DATA[1]) };
    write('air.cf32', added([plain, ...delayed(2, 50_000), ...delayed(0, 60_000)]));
    const { users } = JSON.parse(bentwave('rx --from air.cf32 --out all --json').stdout);
    expect(read('all')).toEqual(Buffer.concat([DATA[1], DATA[0], DATA[2]]));
    expect(users.map(({ outputOffset }) => outputOffset)).toEqual([30, 120]);
  });

  test('a transfer of which only headers come is a loss', () => {
    const { bentwave, write } = scratchFolder();
    const headers = delayed(1, 3e6).map((burst) => ({
      ...burst,
      samples: burst.samples.subarray(0, 9 * 1024),
    }));
    write('air.cf32', added([...delayed(2, 0), ...headers]));
    const { status, stdout } = bentwave('rx --from air.cf32 --json');
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      { unclaimedMessages: 1, users: [{ complete: true }] },
    ]);
  });

  test('a user with too few packets is named, with status 1, and its file keeps no older data', () => {
    const { bentwave, write, read } = scratchFolder();
    for (const user of [0, 1]) write(`user-${user}.bin`, 'older');
    write('air.cf32', added(delayed(1, 0).slice(0, 1)));
    const { status, stdout, stderr } = bentwave('rx --from air.cf32 --users-to . --force --json');
    expect([status, String(read('user-0.bin')), String(read('user-1.bin'))]).toEqual([1, 'older', '']);
    expect(stderr).toContain("Left from an earlier run: 1 file, such as 'user-0.bin'.");
    expect(JSON.parse(stdout)).toMatchObject({
      complete: false,
      users: [{ user: 1, complete: false, bytes: 0 }],
    });
  });
});

describe('access', () => {
  test('delivers everything within the guarantee, the same for one seed', () => {
    const { bentwave } = scratchFolder();
    const [first, second] = range(2).map(() => bentwave(`access --users 2 --seed 5 ${SMALL} --json`));
    const result = JSON.parse(first.stdout);
    expect([first.status, second.stdout]).toEqual([0, first.stdout]);
    expect(result).toMatchObject({ sent: 8, delivered: 8, withinGuarantee: true });
    expect(result.collisions).toBeGreaterThan(0);
  });

  test('loses messages in noise, so it does run the modem', () => {
    const { status, stdout } = scratchFolder().bentwave(
      `access --users 2 --ebn0 -3 --spread 0 ${SMALL} --json`,
    );
    expect([status, JSON.parse(stdout).delivered]).toEqual([1, 0]);
  });
});

test.each([
  ['tx --to out --user 16', /no user 16 among 16: they count from 0 to 15/],
  ['tx --to out --users 4', /--users needs --user/],
  ['tx --to out --user 0 --gap 5', /--gap cannot go with --user/],
  ['tx --to out --user 0 --users 2 --active 3', /3 users cannot be active/],
  ['tx --to out --user 0 --frame-bytes 15', /at least 16 bytes/],
  ['tx --to out --user 0 --users 5000 --active 5000', /too large: 5000 active users/],
  ['tx --to out --outer qc:207,9 --frame-bytes 8191', /too large.*limit is 10000; at most \d+ bytes fit/],
  ['loopback --out out --outer qc:207,9 --frame-bytes 8191', /too large/],
  ['sweep --level frame --state out --outer qc:207,9 --frame-bytes 8191', /^bentwave: too large/],
  ['ber --csv out --outer qc:207,9 --frame-bytes 8191', /too large/],
  ['ber --to out --outer qc:207,9 --frame-bytes 8191', /too large/],
  ['access --users 3 --sending 4 --active 2 --svg out', /4 users cannot send/],
  ['access --users 30 --svg out', /too large.*samples/],
  ['rx --from - --out out --users-to . --frames user-5.bin', /is where --users-to puts/],
  ['rx --from - --out out --users-to -', /must be a folder/],
])('%s is refused, and writes nothing', (line, message) => {
  const { bentwave, path } = scratchFolder();
  const { status, stderr } = bentwave(line);
  expect([status, stderr, existsSync(path('out'))]).toEqual([2, expect.stringMatching(message), false]);
});
