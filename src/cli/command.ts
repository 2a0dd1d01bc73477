import { Command, type Option } from 'commander';
import { InputError, printable, quote } from '../errors.js';

export const EXIT = { complete: 0, lost: 1, wrongCall: 2 } as const;

/** A command whose every complaint is one line that names what is allowed, and an exception, not an exit. */
export class StrictCommand extends Command {
  constructor(name?: string) {
    super(name);
    this.exitOverride().helpOption('-h, --help', 'show this help');
    this.configureOutput({
      // Whoever reads help or the version may leave early, as `head` does.
      writeOut: (text) => process.stdout.once('error', () => {}).write(text),
      outputError: (text, write) => write(`bentwave: ${this.withUsage(text)}\n`),
    });
  }

  private withUsage(complaint: string): string {
    const line = complaint
      .replace(/^error: /, '')
      .trim()
      .replace(/\.$/, '');
    return `${printable(line)}; usage: ${this.name()} ${this.usage()}`;
  }

  addOptions(options: readonly Option[]): this {
    for (const option of options) this.addOption(option);
    return this;
  }

  // Commander calls these two, though its types do not list them. The tests hold it to that.
  unknownOption(flag: string): never {
    const allowed = [...this.options.map((option) => option.long), '--help'].join(', ');
    throw new InputError(`unknown option ${quote(flag)}; ${this.name()} takes ${allowed}`);
  }

  unknownCommand(): never {
    const allowed = this.commands.map((command) => command.name()).join(', ');
    throw new InputError(`unknown command ${quote(this.args[0])}; ${this.name()} has ${allowed}`);
  }
}

/** Checked here, not by commander, which would complain of this before it names a misspelt flag. */
export function requiredFlag(name: string, value: string | undefined): string {
  if (!value) throw new InputError(`${name} is required: a file, - for a pipe, or a device`);
  return value;
}

/** Takes each flag that would write to standard output, and false or undefined for each that would not. */
export function checkStandardOutput(...claims: (string | false | undefined)[]): void {
  const flags = claims.filter(Boolean);
  if (flags.length > 1) {
    throw new InputError(`${flags.join(' and ')} cannot share standard output; name a file instead of -`);
  }
}
