import type { Command, Option } from 'commander';
import { Search } from '../codes/quasi-cyclic/search.js';
import type { SearchRequest } from '../codes/quasi-cyclic/search-request.js';
import { InputError } from '../errors.js';
import { parseDecimal, seedSchema, wholeNumberFrom } from '../options.js';
import { describeCode, fieldsOf } from './codes-qc-code.js';
import { EXIT, StrictCommand } from './command.js';
import { flag, jsonFlag, secondsFlag } from './flags.js';
import { isStopped, stopOnInterrupt } from './interrupt.js';
import { counted } from './numbers.js';
import { printJson, printResult } from './result.js';
import { say, showProgress } from './terminal.js';

interface SearchFlags extends Partial<SearchRequest> {
  seconds?: number;
  json?: boolean;
}

const DEFAULT_SECONDS = 60;
/** Between these turns, signals are heard and progress is shown. */
const TURN_MS = 50;
/** A log has no line that rewrites itself, so it gets a new one this often. */
const LOG_SECONDS = 10;

function requestOf({ n, k, m, d, seed = 1 }: SearchFlags): SearchRequest {
  if (n && k && m && d) return { n, k, m, d, seed };
  const missing = Object.entries({ n, k, m, d }).flatMap(([name, value]) => (value ? [] : `--${name}`));
  throw new InputError(`search needs ${missing.join(', ')}, as in --n 45 --k 10 --m 15 --d 18`);
}

/** Gives the search as it ended, and the seconds that it took. */
async function runSearch(
  request: SearchRequest,
  limitSeconds: number,
  stop: AbortSignal,
): Promise<[Search, number]> {
  const startMs = performance.now();
  const seconds = (): number => (performance.now() - startMs) / 1000;
  const search = new Search(request);
  const status = (): string =>
    `distance ${search.distance} of ${request.d} | ${counted(search.moves, 'move')} | ${seconds().toFixed(1)} s`;
  let said = { distance: 0, seconds: 0 };
  do {
    const logIsDue = !process.stderr.isTTY && seconds() >= said.seconds + LOG_SECONDS;
    if (search.distance > said.distance || logIsDue) {
      say(status());
      said = { distance: search.distance, seconds: seconds() };
    }
    showProgress(seconds(), limitSeconds, status);
    const endMs = Math.min(performance.now() + TURN_MS, startMs + 1000 * limitSeconds);
    while (!search.reached && performance.now() < endMs) search.step();
  } while (!search.reached && seconds() < limitSeconds && !(await isStopped(stop)));
  return [search, seconds()];
}

async function search(flags: SearchFlags): Promise<void> {
  const request = requestOf(flags);
  const { d: target, seed } = request;
  const stop = stopOnInterrupt();
  const [ended, seconds] = await runSearch(request, flags.seconds ?? DEFAULT_SECONDS, stop);
  const { moves } = ended;
  const code = ended.code();
  const reached = code.distance >= target;
  const effort = `${counted(moves, 'move')} and ${seconds.toFixed(1)} s`;
  const ending = stop.aborted ? 'Interrupted' : 'Out of time';
  say(
    reached
      ? `Found distance ${code.distance} after ${effort}.`
      : `${ending} after ${effort}: the best code has distance ${code.distance}, not ${target}.`,
  );
  if (!reached) process.exitCode = EXIT.lost;
  if (!flags.json) return printResult([describeCode(code)]);
  return printJson({ ...fieldsOf(code), target, reached, seed, moves, seconds: Number(seconds.toFixed(3)) });
}

function sizeFlag(usage: string, help: string): Option {
  return flag(usage, help, wholeNumberFrom(1, 1e9), parseDecimal);
}

export function searchCommand(): Command {
  return new StrictCommand('search')
    .description('Look for a code of a given distance by tabu search.')
    .addOptions([
      sizeFlag('--n <length>', 'bits a codeword, a multiple of m'),
      sizeFlag('--k <dimension>', 'bits a message; less than m gives a degenerate code'),
      sizeFlag('--m <size>', 'the size of the circulants'),
      sizeFlag('--d <distance>', 'stop at the first code with this distance or more'),
      flag('--seed <n>', 'chooses the starting points and the moves (default 1)', seedSchema, parseDecimal),
      secondsFlag(`give up after this long (default ${DEFAULT_SECONDS})`),
      jsonFlag(),
    ])
    .addHelpText(
      'after',
      `
If time runs out, or on Ctrl-C, it prints the best code so far and exits with 1.

Example:
  bentwave codes qc search --n 45 --k 10 --m 15 --d 18 --seed 7`,
    )
    .action(search);
}
