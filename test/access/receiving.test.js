import { expect, test } from 'vitest';
import { payloadOf } from '../../src/access/packet.js';
import { UserReceiver } from '../../src/access/user-receiver.js';
import { bytesOf, range } from '../support/signals.js';
import { burstsOf, sharedLink } from '../support/users.js';

const SHARED = sharedLink({ users: 3, active: 3, alignment: 'slot' }, { frameBytes: 16 });
const { messageBytes, plan } = SHARED.timetable;
const [SIGMA, WEIGHT] = [plan.cleanPackets, plan.sequences.weight];

/** As a receiver would give them. */
const packetsOf = (user, data) =>
  burstsOf(user, data, SHARED).map(({ start, contents }) => ({
    ...contents,
    sample: start,
    ok: true,
    length: contents.payload.length,
  }));

function sort(frames) {
  const [data, gaps] = [{}, []];
  const receiver = new UserReceiver(
    {
      onMessage: (user, { payload }) => {
        data[user] = [...(data[user] ?? []), ...payload];
      },
      onGap: (user, gap) => gaps.push({ user, ...gap }),
    },
    2,
  );
  for (const frame of frames) receiver.accept(frame);
  receiver.end();
  return { data, gaps, receiver };
}

test('any σ packets of a message give it, and no fewer do', () => {
  const data = bytesOf(messageBytes);
  const packets = packetsOf(1, data);
  expect([SIGMA > 1, WEIGHT > SIGMA]).toEqual([true, true]);
  for (const chosen of range(2 ** WEIGHT).slice(1)) {
    const heard = packets.filter((_, i) => (chosen >> i) & 1);
    const { data: got, receiver } = sort(heard);
    const isEnough = heard.length >= SIGMA;
    expect(got).toEqual(isEnough ? { 1: [...data] } : {});
    expect(receiver.summaries).toMatchObject([{ user: 1, packets: heard.length, complete: isEnough }]);
  }
});

test.each([0, 1, messageBytes, messageBytes + 1, 3 * messageBytes])(
  '%i bytes come back as they were',
  (length) => {
    const { data, gaps } = sort(packetsOf(2, bytesOf(length)));
    expect([data, gaps]).toEqual([{ 2: [...bytesOf(length)] }, []]);
  },
);

test('users who send the same data at once are kept apart', () => {
  const data = bytesOf(2 * messageBytes);
  const frames = range(3).flatMap((user) => packetsOf(user, data));
  expect(sort(frames.sort((a, b) => a.sample - b.sample)).data).toEqual({
    0: [...data],
    1: [...data],
    2: [...data],
  });
});

test.each([0, SIGMA - 1])('a message with %i packets is named as missing, with its bytes', (kept) => {
  const data = bytesOf(3 * messageBytes);
  const heard = packetsOf(0, data).filter((_, i) => Math.floor(i / WEIGHT) !== 1 || i % WEIGHT < kept);
  const { data: got, gaps } = sort(heard);
  expect(got[0]).toEqual([...data.subarray(0, messageBytes), ...data.subarray(2 * messageBytes)]);
  expect(gaps).toEqual([
    {
      user: 0,
      transfer: 0,
      firstSequence: 1,
      lastSequence: 1,
      byteOffset: messageBytes,
      byteCount: messageBytes,
    },
  ]);
});

test('a transfer whose end is lost is incomplete', () => {
  const { gaps } = sort(packetsOf(0, bytesOf(2 * messageBytes)).slice(0, WEIGHT + 1));
  expect(gaps).toMatchObject([{ firstSequence: 1, lastSequence: null }]);
});

test('the remains of one message do not spoil another with the same header', () => {
  const [first, second] = [1, 2].map((seed) =>
    packetsOf(0, bytesOf(5, seed)).map((packet) => ({ ...packet, transferTag: 7 })),
  );
  expect(sort([first[0], ...second.slice(1)]).data).toEqual({ 0: [...bytesOf(5, 2)] });
  expect(sort([...first.slice(0, SIGMA), ...second.slice(SIGMA - 1)]).data[0].slice(0, 5)).toEqual([
    ...bytesOf(5, 1),
  ]);
});

test('a transfer that broke off is reported before the one that follows it', () => {
  const later = packetsOf(0, bytesOf(5, 2)).map((packet) => ({ ...packet, sample: packet.sample + 1e7 }));
  const { data, gaps } = sort([packetsOf(0, bytesOf(5, 1))[0], ...later]);
  expect([data, gaps]).toMatchObject([{ 0: [...bytesOf(5, 2)] }, [{ transfer: 0, firstSequence: 0 }]]);
});

test('a message is unclaimed if several of its packets fail, and none passes', () => {
  const packets = packetsOf(0, bytesOf(5));
  const failed = packets.map((packet) => ({ ...packet, ok: false }));
  const unclaimed = (frames) => sort(frames).receiver.unclaimedMessages;
  expect([failed, failed.slice(0, 1), [...failed, packets[0], ...failed]].map(unclaimed)).toEqual([1, 0, 0]);
});

test('packets of an unknown version, too short, or failed give no user', () => {
  const [packet] = packetsOf(0, bytesOf(5));
  const { receiver } = sort([
    { ...packet, payload: Uint8Array.of(2, ...packet.payload.subarray(1)) },
    { ...packet, payload: packet.payload.subarray(0, 15) },
    { ...packet, ok: false },
    { ...packet, packet: false },
  ]);
  expect([receiver.summaries, receiver.unsupportedPackets]).toEqual([[], 2]);
});

test('shards that are no message are never delivered', () => {
  const [packet] = packetsOf(0, bytesOf(5));
  const frames = range(256).map((index) => ({
    ...packet,
    payload: payloadOf({ user: 2 ** 24 - 1, index, needed: 3, shard: bytesOf(10, index) }),
  }));
  const { data, receiver } = sort(frames);
  expect([data, receiver.summaries]).toMatchObject([
    {},
    [{ user: 2 ** 24 - 1, messages: 0, complete: false }],
  ]);
});
