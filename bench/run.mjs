// Usage: npm run bench [-- PART…]. Exits 1 if a target is missed.
import { cpus } from 'node:os';
import { measureAcquisition } from './acquisition.mjs';
import { measureAmplifier } from './amplifier.mjs';
import { measureBer } from './ber.mjs';
import { measureBounded } from './bounded.mjs';
import { measureBudget } from './budget.mjs';
import { measureCodeSpeed } from './code-speed.mjs';
import { measureCodes, measureCurves } from './codes.mjs';
import { measureDecoders } from './decoders.mjs';
import { measureFaults } from './faults/measure.mjs';
import { measureLength } from './length.mjs';
import { measureLiquid } from './liquid.mjs';
import { measureMonitor } from './monitor.mjs';
import { measureOuter } from './outer.mjs';
import { measureOuterCurves } from './outer-curves.mjs';
import { measurePapr } from './papr.mjs';
import { measureQuasiCyclic } from './quasi-cyclic.mjs';
import { measureSensitivity } from './sensitivity.mjs';
import { measureSoapy } from './soapy.mjs';
import { measureSpeed } from './speed.mjs';
import { measureSweep } from './sweep.mjs';
import { measureTuning } from './tuning.mjs';
import { measureWaveforms } from './waveforms.mjs';

const PARTS = {
  sensitivity: measureSensitivity,
  acquisition: measureAcquisition,
  faults: measureFaults,
  tuning: measureTuning,
  speed: measureSpeed,
  streaming: measureCodeSpeed,
  liquid: measureLiquid,
  monitor: measureMonitor,
  soapy: measureSoapy,
  length: measureLength,
  ber: measureBer,
  waveforms: measureWaveforms,
  papr: measurePapr,
  outer: measureOuter,
  decoders: measureDecoders,
  bounded: measureBounded,
  amplifier: measureAmplifier,
  sweep: measureSweep,
  budget: measureBudget,
  codes: measureCodes,
  curves: measureCurves,
  'quasi-cyclic': measureQuasiCyclic,
  'outer-curves': measureOuterCurves,
};

// Each of these takes many minutes, so it runs only when named.
const SLOW_PARTS = [
  'faults',
  'length',
  'budget',
  'codes',
  'curves',
  'outer',
  'outer-curves',
  'quasi-cyclic',
  'amplifier',
];
const names =
  process.argv.length > 2
    ? process.argv.slice(2)
    : Object.keys(PARTS).filter((name) => !SLOW_PARTS.includes(name));
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`unknown part '${unknown}'; the parts are ${Object.keys(PARTS).join(', ')}`);
  process.exit(2);
}
console.log(`${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const name of names) await PARTS[name]();
