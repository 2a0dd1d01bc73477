import type { Command } from 'commander';
import { StrictCommand } from './command.js';

export function quasiCyclicCommand(): Command {
  return new StrictCommand('qc').description('Binary quasi-cyclic codes.');
}
