import { crossingDb } from '../crossing.mjs';
import { printTable, printTarget } from '../report.mjs';
import { background, CAPTURES, FAULTS, fading, readCapture } from './faults.mjs';
import { runTrial } from './trial.mjs';

const EBN0_DB = 8;
const FRAMES = 1000;
const CROSSING_FRAMES = 600;
const BATCH_FRAMES = 4;
const LEAST_SHARE = 0.95;

const percent = (share) => `${(100 * share).toFixed(1)}%`;

function shareArriving(fault, ebn0Db = EBN0_DB) {
  const { good, sent, wrong } = runTrial(fault, { frames: FRAMES, ebn0Db });
  if (wrong > 0) throw new Error(`${wrong} wrong frames were delivered`);
  return good.length / sent;
}

function sensitivityDb(fault) {
  return crossingDb((batch, ebn0Db) => {
    const { good, sent } = runTrial(fault, { frames: BATCH_FRAMES, ebn0Db, seed: 2 + batch });
    return { frames: sent, lost: sent - good.length };
  }, CROSSING_FRAMES);
}

function printWorst(what, shares) {
  const worst = Math.min(...shares);
  printTarget(`95% of frames arrive ${what}`, `at worst ${percent(worst)}`, worst >= LEAST_SHARE);
}

function measureEachFault() {
  const rows = Object.entries(FAULTS).map(([name, fault]) => {
    const share = shareArriving(fault);
    // The walk would never end for a fault that takes a tenth of the frames by itself.
    return { name, share, db: share >= LEAST_SHARE ? sensitivityDb(fault).toFixed(1) : '' };
  });
  printTable('64-byte frames of bent-128 under each fault', [
    ['fault', `arrive at ${EBN0_DB} dB`, 'Eb/N0 at 10% loss, dB'],
    ...rows.map(({ name, share, db }) => [name, percent(share), db]),
  ]);
  printWorst(
    'under every fault',
    rows.map(({ share }) => share),
  );
}

function measureRayleigh() {
  const levelsDb = [8, 14, 20];
  printTable('Frames that arrive in Rayleigh fading, by mean Eb/N0', [
    ['Doppler, Hz', ...levelsDb.map((db) => `${db} dB`)],
    ...[1, 10].map((hz) => [hz, ...levelsDb.map((db) => percent(shareArriving(fading(0, hz), db)))]),
  ]);
}

function measureCaptures(folder) {
  const levelsDb = [0, 10, 20];
  const rows = Object.keys(CAPTURES).map((name) => {
    const capture = readCapture(folder, name);
    return { name, shares: levelsDb.map((db) => shareArriving(background(capture, db))) };
  });
  printTable(`Frames that arrive at ${EBN0_DB} dB in a capture, by its mean power over the white noise's`, [
    ['capture', ...levelsDb.map((db) => `${db} dB`)],
    ...rows.map(({ name, shares }) => [name, ...shares.map(percent)]),
  ]);
  printWorst(
    'in every capture at 0 dB',
    rows.map(({ shares }) => shares[0]),
  );
}

export function measureFaults() {
  measureEachFault();
  measureRayleigh();
  const folder = process.env.BENTWAVE_CAPTURES;
  if (folder) measureCaptures(folder);
  else console.log('\nThe captures were left out: BENTWAVE_CAPTURES does not name their folder.');
}
