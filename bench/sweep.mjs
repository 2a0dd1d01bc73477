import { expectStatus, ONE_CORE, startBentwave, withFolder } from './command.mjs';
import { printTable, printTarget } from './report.mjs';

const TARGET_WORDS_A_SECOND = 300_000;

/** The whole command by the wall clock, start-up included. */
function trialsASecond(flags, trials, prefix) {
  return withFolder(async (path) => {
    const fixed = ['sweep', '--errors', '0', '--max-trials', String(trials), '--state', path('state.json')];
    const { done } = startBentwave([...fixed, ...flags.split(' ')], { prefix });
    return Math.round(trials / expectStatus(await done, 0).seconds);
  });
}

export async function measureSweep() {
  const runs = [
    ['--code bent-128 --ebn0 3', 5e6],
    ...['bent-64', 'kerdock-120', 'uncoded'].map((code) => [`--code ${code} --ebn0 3`, 5e5]),
    ['--level frame --ebn0 2.5', 2000],
  ];
  const rows = [];
  for (const [flags, trials] of runs) {
    const oneCore = await trialsASecond(`${flags} --workers 1`, trials, ONE_CORE);
    rows.push([flags, oneCore, await trialsASecond(flags, trials, [])]);
  }
  printTable('Sweep, trials a second', [['flags', 'one core', 'all cores'], ...rows]);
  const [, words] = rows.find(([flags]) => flags.includes('bent-128'));
  printTarget('300,000 words of bent-128 a second on one core', words, words >= TARGET_WORDS_A_SECOND);
}
