import type { Command } from 'commander';
import { StrictCommand } from './command.js';

export function errorBlockCommand(): Command {
  return new StrictCommand('leb').description('Linear error-block codes.');
}
