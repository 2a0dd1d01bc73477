import { RECORD_NAMES, recordCode } from '../dist/src/codes/quasi-cyclic/records.js';
import { Search } from '../dist/src/codes/quasi-cyclic/search.js';
import { printTable } from './report.mjs';

const SECONDS = 60;
const STEPS_A_READING = 20;

/** In CPU time, so that other work on the machine counts for little. The search learns only n, k, m and d. */
function searchAgain(name, seed) {
  const { n, k, m, distance } = recordCode(name);
  const start = process.cpuUsage();
  const seconds = () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
  const search = new Search({ n, k, m, d: distance, seed });
  while (!search.reached && seconds() < SECONDS) {
    for (let i = 0; i < STEPS_A_READING; i++) search.step();
  }
  return { name, record: distance, found: search.code().distance, moves: search.moves, seconds: seconds() };
}

export function measureQuasiCyclic(seeds = [1, 2, 3]) {
  for (const seed of seeds) {
    const results = RECORD_NAMES.map((name) => searchAgain(name, seed));
    printTable(
      `Tabu search for the quasi-cyclic records: seed ${seed}, at most ${SECONDS} s of CPU time each`,
      [
        ['code', 'record', 'found', 'moves', 'seconds'],
        ...results.map(({ name, record, found, moves, seconds }) => [
          name,
          record,
          found,
          moves,
          seconds.toFixed(2),
        ]),
      ],
    );
    const again = results.filter(({ record, found }) => found >= record).length;
    console.log(`Found again: ${again} of ${results.length}`);
  }
}
