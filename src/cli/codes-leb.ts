import type { Command } from 'commander';
import { buildCommands } from './codes-leb-build.js';
import { StrictCommand } from './command.js';

export function errorBlockCommand(): Command {
  const leb = new StrictCommand('leb').description('Linear error-block codes.');
  for (const command of buildCommands()) leb.addCommand(command);
  return leb;
}
