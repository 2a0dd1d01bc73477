#!/usr/bin/env node
import { type Command, CommanderError } from 'commander';
import { isReal } from '../dsp/sample-layout.js';
import { DeviceError, InputError } from '../errors.js';
import { OutputError } from '../files/output.js';
import { VERSION } from '../files/package.js';
import { EXIT, StrictCommand } from './command.js';
import { say } from './terminal.js';

const COMMANDS: Record<string, () => Promise<Command>> = {
  loopback: async () => (await import('./loopback.js')).loopbackCommand(),
  tx: async () => (await import('./tx.js')).txCommand(),
  rx: async () => (await import('./rx.js')).rxCommand(),
  monitor: async () => (await import('./monitor.js')).monitorCommand(),
  papr: async () => (await import('./papr.js')).paprCommand(),
  ber: async () => (await import('./ber.js')).berCommand(),
  sweep: async () => (await import('./sweep.js')).sweepCommand(),
  amplifier: async () => (await import('./amplifier.js')).amplifierCommand(),
  access: async () => (await import('./access.js')).accessCommand(),
  devices: async () => (await import('./devices.js')).devicesCommand(),
  attenuator: async () => (await import('./attenuator.js')).attenuatorCommand(),
  codes: async () => (await import('./codes.js')).codesCommand(),
};

const program = new StrictCommand('bentwave')
  .description('A constant-envelope multi-code CDMA modem for software-defined radio.')
  .version(VERSION, '-V, --version', 'print the version')
  .addHelpText(
    'after',
    '\nExit status: 0 everything arrived; 1 frames lost, none found or a device or output failed; 2 a wrong call.',
  );

// One value a sample is a real signal, whichever command, file or device it is for.
program.hook('preAction', (_program, command) => {
  const { format } = command.opts();
  if (format && isReal(format)) command.setOptionValue('real', true);
});

// Only the command that is named is loaded, so that none waits for the others to start.
const [, , named] = process.argv;
for (const load of Object.hasOwn(COMMANDS, named) ? [COMMANDS[named]] : Object.values(COMMANDS)) {
  program.addCommand(await load());
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.complete : EXIT.wrongCall;
  } else if (error instanceof InputError || error instanceof OutputError || error instanceof DeviceError) {
    say(`bentwave: ${error.message}`);
    process.exitCode = error instanceof InputError ? EXIT.wrongCall : EXIT.lost;
  } else {
    throw error;
  }
}
