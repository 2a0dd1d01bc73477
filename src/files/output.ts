import { fstatSync, ftruncateSync, writeSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { InputError } from '../errors.js';
import { outputLabel } from './output-checks.js';
import { causeOf } from './system-error.js';

const STDOUT = 1;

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

export function writeFailure(label: string, error: unknown): OutputError {
  const closedPipe = (error as NodeJS.ErrnoException).code === 'EPIPE';
  const cause = closedPipe ? 'its reader has closed the pipe' : causeOf(error);
  return new OutputError(`cannot write ${label}: ${cause}`, closedPipe);
}

/** A write that fills the disk takes a part and reports no error; the next one does. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; ) {
    const at = position === undefined ? null : position + done;
    done += writeSync(descriptor, bytes, done, bytes.length - done, at);
  }
}

function ignore(): void {}

/** A file, a pipe or standard output. When `write` resolves, its bytes may be used again. */
export class Output {
  /** Only a named file can be changed where it has been written. */
  readonly canPatch: boolean;
  /** What `write` has put into a named file, also if it then failed. */
  bytesWritten = 0;
  private readonly isFile: boolean;

  private constructor(
    readonly label: string,
    private readonly file?: FileHandle,
  ) {
    this.isFile = fstatSync(file?.fd ?? STDOUT).isFile();
    this.canPatch = this.isFile && file !== undefined;
  }

  /** `-` is standard output. */
  static async open(path: string): Promise<Output> {
    const label = outputLabel(path);
    if (path === '-') {
      // The failed write reports it; without a listener Node would also crash.
      process.stdout.off('error', ignore).on('error', ignore);
      return new Output(label);
    }
    try {
      return new Output(label, await open(path, 'w'));
    } catch (error) {
      const isFull = ['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '');
      throw isFull ? writeFailure(label, error) : new InputError(`cannot write ${label}: ${causeOf(error)}`);
    }
  }

  get isTerminal(): boolean {
    return !this.file && process.stdout.isTTY === true;
  }

  async write(data: Uint8Array | string): Promise<void> {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    if (bytes.length === 0) return;
    try {
      await (this.file ? this.writeNamed(this.file, bytes) : this.writeStandard(bytes));
    } catch (error) {
      throw writeFailure(this.label, error);
    }
  }

  /** Does not move the place of the next `write`. Does nothing unless `canPatch`. */
  patch(data: Uint8Array | string, position: number): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    this.change((descriptor) => writeAll(descriptor, bytes, position));
  }

  /** Cuts the file, or extends it with zeros. Does nothing unless `canPatch`. */
  resize(size: number): void {
    this.change((descriptor) => ftruncateSync(descriptor, size));
  }

  async close(): Promise<void> {
    await this.file?.close().catch((error) => Promise.reject(writeFailure(this.label, error)));
  }

  private async writeNamed(file: FileHandle, bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; ) {
      const { bytesWritten } = await file.write(bytes, done, bytes.length - done);
      done += bytesWritten;
      this.bytesWritten += bytesWritten;
    }
  }

  private async writeStandard(bytes: Uint8Array): Promise<void> {
    // Node's own stream for a file would drop the rest of a short write.
    if (this.isFile) return writeAll(STDOUT, bytes);
    return new Promise((resolve, reject) =>
      process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())),
    );
  }

  private change(work: (descriptor: number) => void): void {
    try {
      if (this.file && this.canPatch) work(this.file.fd);
    } catch (error) {
      throw writeFailure(this.label, error);
    }
  }
}
