import type { Command, Option } from 'commander';
import type { ConstantWeightCode } from '../codes/constant-weight/code.js';
import {
  type Construction,
  construct,
  SEQUENCE_CONSTRUCTIONS,
  sequenceConstructionFor,
} from '../codes/constant-weight/constructions.js';
import { activeUsersFor } from '../codes/constant-weight/planner.js';
import { refuseAbove } from '../errors.js';
import { oneOf, parseDecimal, wholeNumberFrom } from '../options.js';
import {
  type CodeFlags,
  codeNamedBy,
  constructionArgument,
  examples,
  fieldsOf,
  numberFlag,
  parameterFlags,
  parametersOf,
  patternFlag,
  remarksOn,
  shiftsText,
  titleOf,
} from './codes-cw-code.js';
import { StrictCommand } from './command.js';
import { flag, jsonFlag } from './flags.js';
import { counted, grouped } from './numbers.js';
import { printResult } from './result.js';
import { say } from './terminal.js';

const MOST_SLOT_NUMBERS = 20_000_000;
const MOST_STEPS = 1e9;
const CHARACTERS_A_WRITE = 1 << 16;

interface ListFlags extends CodeFlags {
  construction?: Construction;
  sigma?: number;
  first?: number;
  limit?: number;
  json?: boolean;
}

/** Words are made as they are written, so a long list takes no memory. */
function* listed(total: number, textOf: (place: number) => string, head = '', tail = ''): Generator<string> {
  let text = head;
  for (let place = 0; place < total; place++) {
    text += textOf(place);
    if (text.length < CHARACTERS_A_WRITE) continue;
    yield text;
    text = '';
  }
  yield text + tail;
}

function printList(
  code: ConstantWeightCode,
  name: string,
  { first = 0, limit, json }: ListFlags,
  access?: { cleanPackets: number; active: number; rate: number },
): Promise<void> {
  const left = code.count - BigInt(first);
  const total = limit !== undefined && limit < left ? BigInt(limit) : left;
  const subject = 'the list, which --limit shortens,';
  refuseAbove(MOST_SLOT_NUMBERS, total * BigInt(code.weight), subject, 'slot numbers');
  refuseAbove(MOST_STEPS, total * BigInt(code.n * code.k), subject, 'steps');
  // Whatever is wrong with the first word must be said before any output.
  if (total !== 0n || left === 0n) code.slotsOf(first);
  if (json) {
    const head = `${JSON.stringify({ ...fieldsOf(code), ...access, first }).slice(0, -1)},"${name}":[`;
    const item = (place: number): string => `${place > 0 ? ',' : ''}[${code.slotsOf(first + place)}]`;
    return printResult(listed(Number(total), item, head, ']}\n'));
  }
  for (const line of [titleOf(code), ...remarksOn(code)]) say(line);
  const [weight, distance] = [code.weight, code.cyclicDistance].map(grouped);
  say(`By design: weight ${weight}, and distance at least ${distance} under ${shiftsText(code)}`);
  if (access) {
    const users = `${counted(access.active, 'active user')}, ${counted(access.cleanPackets, 'clean packet')} each`;
    say(
      `With ${code.shiftStep === 1 ? 'slots' : 'blocks'} aligned: ${users}, ${access.rate.toPrecision(3)} packets a slot`,
    );
  }
  return printResult(listed(Number(total), (place) => `${code.slotsOf(first + place).join(' ')}\n`));
}

function sequences(flags: ListFlags): Promise<void> {
  const parameters = parametersOf(flags);
  const code = construct(flags.construction ?? sequenceConstructionFor(parameters), parameters);
  if (flags.sigma === undefined) return printList(code, 'sequences', flags);
  const active = activeUsersFor(code, flags.sigma);
  const rate = (active * flags.sigma) / code.length;
  return printList(code, 'sequences', flags, { cleanPackets: flags.sigma, active, rate });
}

function listFlags(): Option[] {
  const schema = wholeNumberFrom(0, 1e15);
  return [
    flag('--first <index>', 'where the list starts (default 0)', schema, parseDecimal),
    flag('--limit <n>', 'list at most this many (default: all)', schema, parseDecimal),
    jsonFlag(),
  ];
}

export function sequencesCommand(): Command {
  const help = `${SEQUENCE_CONSTRUCTIONS.join(', ')} (default: V or VI if r is 1, else 3 or 4, as n fits)`;
  return new StrictCommand('sequences')
    .description('List protocol sequences, each as the slots in which its user sends.')
    .addOptions([
      ...parameterFlags(),
      flag('--construction <name>', help, oneOf(SEQUENCE_CONSTRUCTIONS)),
      numberFlag('--sigma <packets>', 'say how many users can be active and keep this many packets a period'),
      ...listFlags(),
    ])
    .addHelpText(
      'after',
      examples(
        'sequences --p 13 --n 12 --k 4 --json',
        'sequences --p 13 --r 2 --n 170 --k 3 --sigma 60 --limit 1',
      ),
    )
    .action(sequences);
}

export function wordsCommand(): Command {
  return new StrictCommand('words')
    .description('List the words of any construction, each as the places of its ones.')
    .addOptions([...parameterFlags(), patternFlag(), ...listFlags()])
    .addArgument(constructionArgument())
    .addHelpText('after', examples('words III --p 7 --n 3 --k 2', 'words golay-binary --limit 5'))
    .action((name: string, flags: ListFlags) => printList(codeNamedBy(name, flags), 'words', flags));
}
