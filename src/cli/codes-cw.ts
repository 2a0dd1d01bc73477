import type { Command } from 'commander';
import { boundsOf } from '../codes/constant-weight/bounds.js';
import { ALIGNMENTS, type Alignment, PLAN_FIELDS, planSequences } from '../codes/constant-weight/planner.js';
import { parseDecimal } from '../options.js';
import { buildCommand } from './codes-cw-build.js';
import { countText, examples, fieldsOf, numberFlag, required, shiftsText, titleOf } from './codes-cw-code.js';
import { sequencesCommand, wordsCommand } from './codes-cw-list.js';
import { StrictCommand } from './command.js';
import { flag, jsonFlag } from './flags.js';
import { counted, grouped } from './numbers.js';
import { printJson, printResult } from './result.js';
import { formatTable } from './terminal.js';

function plan(flags: {
  users?: number;
  active?: number;
  alignment?: Alignment;
  json?: boolean;
}): Promise<void> {
  const { users, active } = required(flags, ['users', 'active']);
  const { sequences, ...figures } = planSequences({ users, active, alignment: flags.alignment ?? 'none' });
  if (flags.json) return printJson({ ...figures, ...fieldsOf(sequences) });
  const { construction, p, r, n, k, weight, cyclicDistance } = sequences;
  const parameters = `--construction ${construction} --p ${p} --r ${r} --n ${n} --k ${k}`;
  return printResult([
    `${titleOf(sequences)}\n`,
    `Users     ${grouped(users)}, at most ${active} active at once, alignment ${figures.alignment}\n`,
    `Distance  at least ${cyclicDistance} under ${shiftsText(sequences)}\n`,
    `Clean     at least ${figures.cleanPackets} of a user's ${counted(weight, 'packet')} a period\n`,
    `Rate      ${figures.rate.toPrecision(3)} packets a slot, for all active users together\n`,
    `List      bentwave codes cw sequences ${parameters} --limit ${users}\n`,
  ]);
}

function bounds(flags: {
  length?: number;
  distance?: number;
  weight?: number;
  json?: boolean;
}): Promise<void> {
  const { length, weight, distance: asked } = required(flags, ['length', 'distance', 'weight']);
  const { distance, johnson, johnsonNested, plotkin } = boundsOf({ length, weight, distance: asked });
  if (flags.json) {
    return printJson({
      length,
      distance,
      weight,
      johnson: String(johnson),
      johnsonNested: String(johnsonNested),
      plotkin: plotkin === undefined ? null : String(plotkin),
    });
  }
  const share = `d/N is ${(distance / length).toPrecision(3)}`;
  return printResult([
    formatTable([
      [`A(${length}, ${distance}, ${weight})`, 'at most'],
      ['Johnson', countText(johnson)],
      ['Johnson, nested', countText(johnsonNested)],
      ['Plotkin', plotkin === undefined ? '-' : countText(plotkin)],
    ]),
    `\n${share}. Plotkin's bound needs more than 1/2, which no code of over ${grouped(length + 1)} words has.\n`,
  ]);
}

export function constantWeightCommand(): Command {
  const { users, active, alignment } = PLAN_FIELDS;
  const planCommand = new StrictCommand('plan')
    .description('Pick protocol sequences for users who share a channel with no feedback.')
    .addOptions([
      flag('--users <n>', 'how many have a sequence', users, parseDecimal),
      flag('--active <n>', 'the most who send within one period', active, parseDecimal),
      flag(
        '--alignment <name>',
        `what their clocks share: ${ALIGNMENTS.join(', ')} (default none)`,
        alignment,
      ),
      jsonFlag(),
    ])
    .addHelpText(
      'after',
      examples('plan --users 8 --active 3', 'plan --users 169 --active 3 --alignment slot'),
    );
  const boundsCommand = new StrictCommand('bounds')
    .description('Give the Johnson and Plotkin bounds on the number of words.')
    .addOptions([
      numberFlag('--length <n>', 'bits a word, N'),
      numberFlag('--distance <n>', 'the least distance, d'),
      numberFlag('--weight <n>', 'ones a word, w'),
      jsonFlag(),
    ])
    .addHelpText(
      'after',
      examples(
        'bounds --length 156 --distance 18 --weight 12',
        'bounds --length 42 --distance 24 --weight 24',
      ),
    );
  return new StrictCommand('cw')
    .description('Constant-weight codes and protocol sequences.')
    .addCommand(sequencesCommand())
    .addCommand(planCommand.action(plan))
    .addCommand(buildCommand())
    .addCommand(wordsCommand())
    .addCommand(boundsCommand.action(bounds));
}
