// Runs the diagnosis of an input that gave no good frame, and reports it.
import { setImmediate } from 'node:timers/promises';
import type { Heard } from '../measure/diagnosis/appearance.js';
import { Diagnosis } from '../measure/diagnosis/diagnosis.js';
import type { InputWatch } from '../measure/diagnosis/input-watch.js';
import type { LinkSettings } from '../modem/options.js';
import type { SampleSource } from '../radio/radio.js';
import type { LinkFlags } from './flags.js';
import { chipRateOf } from './link-settings.js';
import { describeFinding } from './rx-causes.js';
import { remedyFor } from './rx-remedy.js';
import { describeSeen, seenJson } from './rx-seen.js';
import { say } from './terminal.js';

/** Frames that are nearly lost decode slowly. It is processor time, so that a busy machine finds the same. */
const MOST_CPU_MS = 3000;
/** Ctrl-C is the usual end of a live source, so some time is left even then. */
const INTERRUPTED_MS = 1000;

/** How `rx` was called. */
export interface Call {
  source: SampleSource;
  link: LinkSettings;
  flags: LinkFlags;
  interrupt: AbortSignal;
}

/** Works until the diagnosis is done or its time is up. It lets the event loop turn, so that a signal is heard. */
async function pursue(diagnosis: Diagnosis, interrupt: AbortSignal, startMs: number): Promise<void> {
  const before = process.cpuUsage();
  for (const _ of diagnosis.steps()) {
    await setImmediate();
    const { user, system } = process.cpuUsage(before);
    if ((user + system) / 1000 > MOST_CPU_MS) return;
    if (interrupt.aborted && performance.now() - startMs > INTERRUPTED_MS) return;
  }
}

/** Says what was seen and the likely cause. Returns the same for the JSON result. */
export async function diagnose(watch: InputWatch, heard: Heard, call: Call): Promise<object> {
  const { source, link, flags, interrupt } = call;
  const { info } = source;
  const given = { format: info.format, link };
  const startMs = performance.now();
  const diagnosis = new Diagnosis(watch, given, heard);
  await pursue(diagnosis, interrupt, startMs);
  const { seen, finding } = diagnosis;
  const remedy = remedyFor(given, finding.setup, flags, info);
  const message = describeFinding(finding, given, remedy);
  const chipRateHz = chipRateOf(flags, info, link.samplesPerChip);
  const sampleRateHz = flags.rate ?? info.sampleRateHz ?? (chipRateHz && chipRateHz * link.samplesPerChip);
  if (seen.samples > 0 && !finding.file) say(describeSeen(seen, sampleRateHz));
  say(message);
  return {
    cause: finding.cause,
    confirmed: finding.evidence === 'frame',
    message,
    flags: remedy.flags,
    without: remedy.without,
    seen: seenJson(seen),
  };
}
