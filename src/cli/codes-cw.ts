import type { Command } from 'commander';
import { StrictCommand } from './command.js';

export function constantWeightCommand(): Command {
  return new StrictCommand('cw').description('Constant-weight codes and protocol sequences.');
}
