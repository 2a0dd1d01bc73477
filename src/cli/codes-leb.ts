import type { Command } from 'commander';
import { buildCommands } from './codes-leb-build.js';
import { deriveCommands } from './codes-leb-derive.js';
import { showCommand } from './codes-leb-show.js';
import { typeCommands } from './codes-leb-types.js';
import { wordCommands } from './codes-leb-words.js';
import { StrictCommand } from './command.js';

export function errorBlockCommand(): Command {
  const leb = new StrictCommand('leb')
    .description('Linear error-block codes.')
    .addHelpText(
      'after',
      "\nExample:\n  bentwave codes leb perfect '[5][3]^32' --json | bentwave codes leb show - --radii",
    );
  const commands = [
    ...buildCommands(),
    ...deriveCommands(),
    showCommand(),
    ...wordCommands(),
    ...typeCommands(),
  ];
  for (const command of commands) leb.addCommand(command);
  return leb;
}
