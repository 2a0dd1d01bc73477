import type { Command } from 'commander';
import { packingRadius } from '../codes/packing-radius.js';
import { RECORD_NAMES, recordCode } from '../codes/quasi-cyclic/records.js';
import {
  CODE_HELP,
  type CodeFlags,
  chosenCode,
  describeCode,
  fieldsOf,
  ownCodeFlags,
} from './codes-qc-code.js';
import { searchCommand } from './codes-qc-search.js';
import { decodeCommand, encodeCommand } from './codes-qc-words.js';
import { StrictCommand } from './command.js';
import { jsonFlag } from './flags.js';
import { printJson, printResult } from './result.js';
import { formatTable } from './terminal.js';

function list({ json }: { json?: boolean }): Promise<void> {
  const codes = RECORD_NAMES.map((name) => ({ name, code: recordCode(name) }));
  if (json) return printJson(codes.map(({ name, code }) => ({ name, ...fieldsOf(code) })));
  const rows = codes.map(({ name, code }) => [
    name,
    ...[code.m, code.distance, packingRadius(code.distance)].map(String),
    (code.k / code.n).toFixed(3),
  ]);
  return printResult([
    formatTable([['code', 'm', 'distance', 'corrects', 'rate'], ...rows]),
    '\nEach is also an outer code, such as --outer qc:45,10.\n',
  ]);
}

function show(name: string | undefined, flags: CodeFlags): Promise<void> {
  const code = chosenCode(name, flags);
  return flags.json ? printJson(fieldsOf(code)) : printResult([describeCode(code)]);
}

export function quasiCyclicCommand(): Command {
  return new StrictCommand('qc')
    .description('Binary quasi-cyclic codes.')
    .addHelpText('after', '\nExample:\n  bentwave codes qc show 91,12')
    .addCommand(
      new StrictCommand('list')
        .description('List the 19 codes of Gulliver and Östergård.')
        .addOption(jsonFlag())
        .addHelpText('after', '\nExample:\n  bentwave codes qc list')
        .action(list),
    )
    .addCommand(
      new StrictCommand('show')
        .description("Print a code's polynomials, and count its codewords of each weight.")
        .argument('[code]', CODE_HELP)
        .addOptions([...ownCodeFlags(), jsonFlag()])
        .addHelpText(
          'after',
          '\nExamples:\n  bentwave codes qc show 91,12\n  bentwave codes qc show --m 23 --polynomials 5343',
        )
        .action(show),
    )
    .addCommand(encodeCommand())
    .addCommand(decodeCommand())
    .addCommand(searchCommand());
}
