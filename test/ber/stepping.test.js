import { beforeEach, expect, test, vi } from 'vitest';
import { BerSession } from '../../src/cli/ber-session.js';
import { DeviceError } from '../../src/errors.js';
import { Listener } from '../../src/radio/ber/listener.js';
import { FakeAttenuator } from '../support/fake-hid.js';
import { attach } from '../support/fake-node-hid.js';
import { range } from '../support/signals.js';
import { cable, FULL_EBN0_DB } from './bench.js';
import { framesOf, outcomes, settingsOf } from './support.js';

vi.mock('node-hid', () => import('../support/fake-node-hid.js'));
vi.mock('../../src/cli/terminal.js', () => ({ say() {}, showProgress() {} }));

const PERIOD_MS = 50;
/** Far more periods than the wait after a step lasts. */
const BACKLOG = 12;
let nowMs = 0;
beforeEach(() => {
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  return () => clock.mockRestore();
});

/** A live source, on a clock that moves only while its reader waits. It falls behind at every new setting. */
function liveSource(fake, options, onPeriod) {
  const take = cable(fake, options);
  const held = [];
  const counts = { overflows: 0 };
  const takeReport = fake.takeReport.bind(fake);
  let isOn = false;
  fake.takeReport = (report) => {
    if (isOn && report[1] === 19) held.push(...range(BACKLOG).map(take));
    takeReport(report);
  };
  async function* blocks(stop) {
    for (isOn = true; !stop.aborted; ) {
      onPeriod({ counts, held });
      if (held.length === 0) nowMs += PERIOD_MS;
      yield held.shift() ?? take();
    }
  }
  return { counts, blocks };
}

/** `onPeriod` can upset the run. */
async function step(attenuate, { traits, foundDb = 0, onPeriod = () => {}, ownSender, ...options } = {}) {
  const [fake] = attach(new FakeAttenuator(traits));
  fake.settingsDb.fill(foundDb);
  const session = new BerSession({ attenuate, attenuatorChannel: options.channel, count: 5, settle: 0.2 });
  const stop = new AbortController();
  const source = liveSource(fake, options, (parts) => onPeriod({ fake, session, stop, ...parts }));
  const listener = new Listener(source, settingsOf(), stop.signal, () => {});
  const error = await session
    .withStepper(stop.signal, (stepper) => session.step(listener, stepper, ownSender))
    .catch((thrown) => thrown);
  expect(fake.handles).toBe(0);
  return { fake, session, listener, error, points: session.points };
}

test('each step holds only frames that passed through its setting', async () => {
  const steps = [70, 10, 60, 20, 25.25];
  const { fake, session, points } = await step(steps, { traits: { model: 'RC4DAT-6G-95' }, channel: 3 });
  expect(points.map(({ attenuationDb }) => attenuationDb)).toEqual(steps);
  expect(points.map(outcomes)).toEqual(steps.map((db) => (db > 50 ? [0, 0, 5] : [5, 0, 0])));
  for (const { attenuationDb, estimatedEbn0Db } of points.filter(({ framesOk }) => framesOk > 0)) {
    expect(Math.abs(estimatedEbn0Db.mean + attenuationDb - FULL_EBN0_DB)).toBeLessThan(0.6);
  }
  expect(points[0]).toMatchObject({
    chips: null,
    frames: { rate: 1 },
    words: { rate: 1 },
    bits: { rate: 0.5 },
  });
  expect([session.hasAllPoints, session.attenuator.leftAtDb, fake.settingsDb]).toEqual([
    true,
    70,
    [0, 0, 70, 0],
  ]);
});

test('a step that the attenuator cannot take is refused before any is measured', async () => {
  const onPeriod = () => expect.fail('it listened');
  const { fake, error } = await step([80, 90, 100], { foundDb: 33, onPeriod });
  expect(error).toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(/step of 100 dB: it went to 90/),
  });
  expect(fake.settingsDb[0]).toBe(90);
});

test('a command that is lost while the steps are checked is sent again', async () => {
  const { takeReport } = FakeAttenuator.prototype;
  let settings = 0;
  const spy = vi.spyOn(FakeAttenuator.prototype, 'takeReport').mockImplementation(function (report) {
    const before = [...this.settingsDb];
    takeReport.call(this, report);
    if (report[1] === 19 && ++settings === 2) this.settingsDb.splice(0, before.length, ...before);
  });
  const { fake, points } = await step([10, 20]).finally(() => spy.mockRestore());
  expect([points.length, fake.settingsDb[0]]).toEqual([2, 20]);
});

const atSecondStep = (upset) => (run) => run.session.stage.startsWith('20') && upset(run);

test('Ctrl-C keeps the steps so far, and leaves no less attenuation than was found', async () => {
  const { fake, session, points } = await step([10, 20, 30], {
    foundDb: 60,
    onPeriod: atSecondStep(({ stop }) => stop.abort()),
  });
  expect([points.map(outcomes), session.hasAllPoints, fake.settingsDb[0]]).toEqual([[[5, 0, 0]], false, 60]);
});

test('a radio that fails leaves the steps so far, and the attenuator at the highest', async () => {
  const { fake, listener, points } = await step([10, 20, 30], {
    onPeriod: atSecondStep(() => {
      throw new DeviceError('unplugged');
    }),
  });
  expect([points.length, listener.failure.message, fake.settingsDb[0]]).toEqual([1, 'unplugged', 30]);
});

test.each([
  ['is unplugged', ({ fake }) => fake.unplug(), null],
  ['is set by another program', ({ fake }) => fake.settingsDb.fill(3), 30],
])('a step is dropped if the attenuator %s during it', async (_, upset, leftAtDb) => {
  const { session, points } = await step([10, 20, 30], { onPeriod: atSecondStep(upset) });
  expect([points.length, session.failure.name, session.attenuator.leftAtDb]).toEqual([
    1,
    'DeviceError',
    leftAtDb,
  ]);
});

test('overflows are given with the step that they fell in', async () => {
  const { points } = await step([10, 20, 30], { onPeriod: atSecondStep(({ counts }) => counts.overflows++) });
  expect(points.map(({ overflows }) => overflows > 0)).toEqual([false, true, false]);
});

test("the end of the sender's run ends the steps, and is not read as loss", async () => {
  const { session, points } = await step([10, 15, 20, 25], { count: 50 });
  expect(session.hasAllPoints).toBe(false);
  expect(points[0].framesOk).toBe(5);
  expect(points.map(({ frames }) => frames.errors)).toEqual(points.map(() => 0));
});

test('with a sender of its own, steps end though nothing ever arrives', async () => {
  const ownSender = {
    shape: { code: 'bent-128', outer: 'none', length: 16 },
    periodSamples: 16_000,
    startSamples: 64_000,
  };
  const { points } = await step([70, 80], { ownSender });
  expect(points.map(({ words }) => [words.errors, words.trials])).toEqual(range(2).map(() => [90, 90]));
});

test('a step ends after a restart of which one frame was heard', async () => {
  const restart = framesOf(Number.POSITIVE_INFINITY, {}, 1);
  const { points } = await step([10, 70], {
    onPeriod: ({ session, held }) => {
      if (session.stage.startsWith('70') && held.length === 0) held.push(...restart.splice(0));
    },
  });
  expect(points.map(outcomes)).toEqual([
    [5, 0, 0],
    [0, 0, 5],
  ]);
});
