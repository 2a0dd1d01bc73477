import { expect, test } from 'vitest';
import { runStudy } from '../../src/access/study.js';
import { bytesOf, gaussian, join, receive, silence } from '../support/signals.js';
import { burstsOf, finish, sharedLink } from '../support/users.js';

const study = (sharing, flags, settings) =>
  finish(
    runStudy({
      ...sharedLink(sharing, flags),
      ...{
        sending: sharing.active,
        messages: 2,
        trials: 1,
        ebn0Db: 22,
        spreadDb: 30,
        seed: 1,
        compares: false,
      },
      ...settings,
    }),
  );

test.each([
  [{ users: 3, active: 3 }, {}, 6],
  [{ users: 40, active: 3, alignment: 'slot' }, {}, 6],
  [{ users: 5, active: 5, alignment: 'slot' }, { waveform: 'rrc', code: 'kerdock-120' }, 2],
  [{ users: 2, active: 2 }, { waveform: 'rect', code: 'bent-128' }, 6],
  [{ users: 2, active: 2 }, { outer: 'leb:16', code: 'bent-112' }, 4],
])('within the guarantee all is delivered: %o, %o', (sharing, flags, trials) => {
  const { sent, delivered, collisions, packetsSent, packetsReceived, leastCleanPackets } = study(
    sharing,
    flags,
    {
      trials,
    },
  );
  expect([sent, delivered]).toEqual(Array(2).fill(2 * trials * sharing.active));
  expect(collisions).toBeGreaterThan(0);
  expect(packetsReceived).toBeGreaterThanOrEqual(packetsSent - collisions);
  expect(leastCleanPackets).toBeGreaterThanOrEqual(sharedLink(sharing, flags).timetable.plan.cleanPackets);
});

test("beyond it messages are lost, and ALOHA's collisions follow their closed form", () => {
  const sharing = { users: 5, active: 2, alignment: 'slot' };
  const { comparison } = study(sharing, {}, { compares: true, messages: 5, spreadDb: 20 });
  for (const { sending, sequences, aloha } of comparison) {
    if (sending <= 2) expect(sequences.delivered).toBe(sequences.sent);
    const { packetLossTheory: loss, packetsSent, collisions } = aloha;
    // Collisions come in pairs, which doubles the variance.
    const deviation = Math.sqrt((2 * loss * (1 - loss)) / packetsSent);
    expect(Math.abs(collisions / packetsSent - loss)).toBeLessThanOrEqual(4 * deviation);
  }
  expect(comparison.at(-1).sequences.delivered).toBeLessThan(comparison.at(-1).sequences.sent);
});

// The guarantee counts a packet as clean however closely another comes before or after it.
test.each(['bent-128', 'dg-112'].flatMap((code) => [0, 20, 40].map((db) => [code, db])))(
  'a packet in %s is read right beside others that are %i dB stronger, whole or collided',
  (code, db) => {
    const shared = sharedLink({}, { code });
    const [weak, strong, third] = [0, 1, 2].map((user) => burstsOf(user, bytesOf(9, user), shared)[0]);
    const loud = strong.samples.map((value) => value * 10 ** (db / 20));
    const collided = (offset) => {
      const sum = join(loud, silence(offset));
      for (const [i, value] of third.samples.entries()) sum[2 * offset + i] += value * 10 ** (db / 20);
      return sum;
    };
    for (const [i, neighbour] of [loud, collided(7), collided(2001), collided(7003)].entries()) {
      for (const gap of [0, 33, 700]) {
        const air = join(neighbour, silence(gap), weak.samples, silence(gap), neighbour);
        const noise = gaussian(air.length, 0.2, i + gap);
        const good = receive(air.map((value, at) => value + noise[at])).filter(({ ok }) => ok);
        expect(
          good.map(({ payload }) => payload),
          `neighbour ${i}, gap ${gap}`,
        ).toContainEqual(weak.contents.payload);
      }
    }
  },
);
