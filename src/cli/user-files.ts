import { accessSync, constants, existsSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError, quote } from '../errors.js';
import type { Input } from '../files/input.js';
import { writeFailure } from '../files/output.js';
import { checkOutputs } from '../files/output-checks.js';
import { causeOf } from '../files/system-error.js';

const FILE_NAME = /^user-\d+\.bin$/;

function isUserFile(path: string, folder: string): boolean {
  const parent = dirname(path);
  return (
    FILE_NAME.test(basename(path)) && existsSync(parent) && realpathSync(parent) === realpathSync(folder)
  );
}

/** A file for each user's data, in one folder. None is kept open, as there is no telling how many users there are. */
export class UserFiles {
  private readonly begun = new Set<string>();
  private readonly earlier: string[];

  /** Makes the folder. Any user may turn up, so every user's file that is there counts as an output. */
  constructor(
    private readonly folder: string,
    inputs: readonly Input[],
    otherOutputs: readonly string[],
    force: boolean,
  ) {
    if (folder === '-')
      throw new InputError('--users-to must be a folder; for one user on standard output, give --user');
    let names: string[];
    try {
      if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
      names = readdirSync(folder).filter((name) => FILE_NAME.test(name));
      accessSync(folder, constants.W_OK);
    } catch (error) {
      throw new InputError(`cannot write into ${quote(folder)}: ${causeOf(error)}`);
    }
    const clash = otherOutputs.find((path) => isUserFile(path, folder));
    if (clash)
      throw new InputError(`${quote(clash)} is where --users-to puts that user's data; name another file`);
    this.earlier = names.map((name) => join(folder, name));
    checkOutputs([...otherOutputs, ...this.earlier], inputs, force);
  }

  /** The users' files that were there before, and have not been replaced. */
  get untouched(): string[] {
    return this.earlier.filter((path) => !this.begun.has(path));
  }

  pathOf(user: number): string {
    return join(this.folder, `user-${user}.bin`);
  }

  async write(user: number, bytes: Uint8Array): Promise<void> {
    const path = this.pathOf(user);
    await writeFile(path, bytes, { flag: this.begun.has(path) ? 'a' : 'w' }).catch((error) =>
      Promise.reject(writeFailure(quote(path), error)),
    );
    this.begun.add(path);
  }
}
