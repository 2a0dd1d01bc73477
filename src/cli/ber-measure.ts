// The receiving end of ber: through the model, from a source, or through a device that also sends.

import { InputError } from '../errors.js';
import { BerMeter } from '../measure/ber/meter.js';
import { simulatedSamples } from '../measure/ber/simulation.js';
import { LOOPBACK_FIELDS, type LoopbackSettings } from '../measure/loopback.js';
import { shapeOf } from '../modem/body.js';
import { parseOptions } from '../options.js';
import { Listener } from '../radio/ber/listener.js';
import { OwnSignal } from '../radio/ber/own-signal.js';
import { openTransceiver } from '../radio/open.js';
import type { RadioSettings, SampleSource, Transceiver } from '../radio/radio.js';
import { type BerFlags, DEFAULT_COUNT, DEFAULT_FRAME_BYTES } from './ber-flags.js';
import { remarksOn } from './ber-remarks.js';
import { type BerOutcome, berReport, isComplete } from './ber-report.js';
import { BerSession } from './ber-session.js';
import { EXIT } from './command.js';
import { announce, deviceJson, reportCounts } from './device-report.js';
import { isStopped, stopOnInterrupt } from './interrupt.js';
import { linkOf, radioSettingsOf, transmitOptionsOf } from './link-settings.js';
import { describeChannel } from './loopback-report.js';
import { checkReportFiles, writeReport } from './report-files.js';
import { withSource } from './source.js';
import { say } from './terminal.js';

function settingsOf(flags: BerFlags, ebn0Db: number | undefined, known?: RadioSettings): LoopbackSettings {
  const { cfo, ppm: clockPpm, format, seed } = flags;
  const sending = transmitOptionsOf({ frameBytes: DEFAULT_FRAME_BYTES, ...flags }, known);
  return parseOptions(LOOPBACK_FIELDS, { ...sending, ebn0Db, cfo, clockPpm, format, seed });
}

function describeModel(settings: LoopbackSettings, isCurve: boolean): string {
  const channel = describeChannel(settings);
  return `${isCurve ? channel.replace(/^[^,]*/, 'white noise') : channel}, seed ${settings.seed}`;
}

async function throughModel(flags: BerFlags, session: BerSession): Promise<BerOutcome> {
  const { ebn0: steps = [undefined], count = DEFAULT_COUNT } = flags;
  const link = settingsOf(flags, steps[0]);
  const shape = shapeOf(link.code, link.outer, link.frameBytes);
  const stop = stopOnInterrupt();
  for (const ebn0Db of steps) {
    if (stop.aborted) break;
    const meter = new BerMeter(link);
    meter.counter.open(0, count);
    session.stage = ebn0Db === undefined ? '' : `${ebn0Db} dB: `;
    for (const block of simulatedSamples({ ...link, ebn0Db }, count)) {
      meter.push(block);
      session.showProgress(meter);
      if (await isStopped(stop)) break;
    }
    meter.flush();
    const figures = meter.counter.close(meter.samples, stop.aborted ? undefined : { shape });
    if (figures.frames) session.points.push({ ebn0Db, ...figures });
  }
  const path = `simulation, ${describeModel(link, steps.length > 1)}`;
  return { session, link, shape, path, isCutShort: !session.hasAllPoints };
}

async function fromSource(source: SampleSource, flags: BerFlags, session: BerSession): Promise<BerOutcome> {
  const { totalSamples, counts } = source;
  if (flags.attenuate && totalSamples !== undefined) {
    throw new InputError(`--attenuate needs a live source, and ${source.label} is a file`);
  }
  checkReportFiles(flags, source.files);
  const link = linkOf(flags, source.info);
  const interrupt = stopOnInterrupt(flags.attenuate !== undefined);
  const timeUp = new AbortController();
  const stop = AbortSignal.any([interrupt, timeUp.signal]);
  const listener = new Listener(source, link, stop, (meter) => session.showProgress(meter, totalSamples));
  const { meter } = listener;
  const { counter } = meter;
  let isUnread = false;
  await session.withStepper(stop, async (stepper) => {
    announce('Listening to', source);
    if (flags.seconds) setTimeout(() => timeUp.abort(), 1000 * flags.seconds).unref();
    if (stepper) return session.step(listener, stepper);
    listener.openPoint(session.count ?? Number.POSITIVE_INFINITY);
    // A file or a pipe may hold further runs, and ends by itself. A device never does.
    // Frames that are overdue in a file may yet come, and reading on costs no waiting.
    const isEnough = await listener.listenUntil(
      (now) => counter.isFull(totalSamples === undefined ? now : 0) || (!!counts && counter.isRunOver(now)),
    );
    isUnread = !isEnough && stop.aborted && meter.samples < (totalSamples ?? 0);
    const owesCount = session.count !== undefined && !interrupt.aborted && !listener.failure && !isUnread;
    session.points.push(listener.closePoint(owesCount ? {} : undefined));
  });
  await listener.close();
  session.fail(listener.failure);
  reportCounts(counts);
  return {
    session,
    link,
    shape: counter.isMixed ? undefined : counter.run?.shape,
    path: source.label,
    isCutShort: isUnread || !session.hasAllPoints,
    heard: meter,
    device: deviceJson(source),
  };
}

async function throughDevice(device: Transceiver, flags: BerFlags, session: BerSession): Promise<BerOutcome> {
  const { sink, source } = device;
  const { ebn0: [ebn0Db] = [], count = DEFAULT_COUNT } = flags;
  const settings = settingsOf(flags, ebn0Db, sink.info);
  const link = { ...settings, samplesPerChip: source.info.samplesPerChip ?? settings.samplesPerChip };
  const interrupt = stopOnInterrupt(true);
  let heard: BerMeter | undefined;
  await session.withStepper(interrupt, async (stepper) => {
    announce('Sending to', sink);
    announce('Listening to', source);
    const signal = new OwnSignal(device, settings, stepper ? Number.POSITIVE_INFINITY : count, interrupt);
    const listener = new Listener(source, link, AbortSignal.any([interrupt, signal.ended]), (meter) => {
      signal.start();
      session.showProgress(meter);
    });
    heard = listener.meter;
    try {
      if (stepper) await session.step(listener, stepper, signal.timing);
      else {
        listener.openPoint(count);
        await listener.listenUntil(() => listener.meter.counter.run?.remaining === 0);
        const wasAllSent = !interrupt.aborted && !signal.failure && !listener.failure;
        session.points.push({ ebn0Db, ...listener.closePoint(wasAllSent ? signal.timing : undefined) });
      }
    } finally {
      await signal.close();
      await listener.close();
    }
    session.fail(signal.failure ?? listener.failure);
  });
  reportCounts(source.counts);
  return {
    session,
    link,
    shape: shapeOf(settings.code, settings.outer, settings.frameBytes),
    path: device.setChannel ? `${source.label}, ${describeModel(settings, false)}` : source.label,
    isCutShort: !session.hasAllPoints,
    heard,
    device: { ...deviceJson(source), gainDb: sink.info.gainDb, rxGainDb: source.info.gainDb },
  };
}

async function measure(flags: BerFlags): Promise<BerOutcome> {
  const { from, via, code, cfo } = flags;
  const session = new BerSession(flags);
  const settings = radioSettingsOf(flags);
  checkReportFiles(flags);
  if (from !== undefined) return withSource(from, flags, (source) => fromSource(source, flags, session));
  if (via === undefined) return throughModel(flags, session);
  // One real channel cannot tell a carrier's phase, so a simulated offset needs both.
  const adc = flags.adc ?? (cfo ? 'iq' : undefined);
  const device = await openTransceiver(via, { settings: { ...settings, code, adc }, warn: say });
  return throughDevice(device, flags, session).finally(async () => {
    await device.sink.close(AbortSignal.abort()).catch(() => {});
    await device.source.close?.();
  });
}

export async function measureErrors(flags: BerFlags): Promise<void> {
  const outcome = await measure(flags);
  for (const remark of remarksOn(outcome, flags)) say(remark);
  await writeReport(flags, berReport(outcome));
  if (outcome.session.failure) throw outcome.session.failure;
  process.exitCode = isComplete(outcome) ? EXIT.complete : EXIT.lost;
}
