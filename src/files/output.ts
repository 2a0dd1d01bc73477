import { accessSync, constants, fstatSync, realpathSync, type Stats, statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError, quote } from '../errors.js';
import type { Input } from './input.js';
import { causeOf } from './system-error.js';

/** Writing failed on the way: a full disk or a closed pipe. */
export class OutputError extends Error {
  override readonly name = 'OutputError';

  constructor(
    message: string,
    readonly closedPipe: boolean,
  ) {
    super(message);
  }
}

export function outputLabel(path: string): string {
  return path === '-' ? 'standard output' : quote(path);
}

function identityOf(stats: Stats): string {
  return `${stats.dev}:${stats.ino}`;
}

/** What writing to `path` would replace, and a name for it that links cannot disguise. */
function inspect(path: string): { stats?: Stats; identity: string } {
  try {
    const stats = path === '-' ? fstatSync(1) : statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error('it is a folder');
    if (path !== '-') accessSync(stats ? path : dirname(path), constants.W_OK);
    return { stats, identity: stats ? identityOf(stats) : join(realpathSync(dirname(path)), basename(path)) };
  } catch (error) {
    throw new InputError(`cannot write ${outputLabel(path)}: ${causeOf(error)}`);
  }
}

/** Refuses, before any file is opened for writing, every output that would destroy something. */
export function checkOutputs(paths: readonly string[], inputs: readonly Input[], force: boolean): void {
  const taken = new Set<string>();
  for (const path of paths) {
    const { stats, identity } = inspect(path);
    const label = outputLabel(path);
    if (stats && !stats.isFile() && path !== '-') continue;
    if (stats?.isFile() && inputs.some((input) => identityOf(input.stats) === identity)) {
      throw new InputError(`${label} is also the input; name another output`);
    }
    if (taken.has(identity))
      throw new InputError(`${label} is named for two outputs; give each its own file`);
    taken.add(identity);
    if (path !== '-' && stats && stats.size > 0 && !force) {
      throw new InputError(`${label} exists; add --force to replace it`);
    }
  }
}

/** A file, a pipe or standard output. When `write` resolves, its bytes may be used again. */
export class Output {
  private constructor(
    readonly label: string,
    private readonly file?: FileHandle,
  ) {}

  /** `-` is standard output. */
  static async open(path: string): Promise<Output> {
    if (path === '-') {
      // The failed write reports it; without a listener Node would also crash.
      process.stdout.on('error', () => {});
      return new Output(outputLabel(path));
    }
    try {
      return new Output(outputLabel(path), await open(path, 'w'));
    } catch (error) {
      throw new InputError(`cannot write ${outputLabel(path)}: ${causeOf(error)}`);
    }
  }

  get isTerminal(): boolean {
    return !this.file && process.stdout.isTTY === true;
  }

  /** @param position where in a file to write; by default after the last write */
  async write(data: Uint8Array | string, position?: number): Promise<void> {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    if (bytes.length === 0) return;
    await this.guard(async () => {
      if (!this.file) {
        return new Promise((resolve, reject) =>
          process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())),
        );
      }
      for (let done = 0; done < bytes.length; ) {
        const at = position === undefined ? null : position + done;
        done += (await this.file.write(bytes, done, bytes.length - done, at)).bytesWritten;
      }
    });
  }

  async close(): Promise<void> {
    await this.guard(async () => this.file?.close());
  }

  private async guard(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const closedPipe = (error as NodeJS.ErrnoException).code === 'EPIPE';
      const cause = closedPipe ? 'its reader has closed the pipe' : causeOf(error);
      throw new OutputError(`cannot write ${this.label}: ${cause}`, closedPipe);
    }
  }
}
