import { Output, OutputError } from '../files/output.js';
import { clearProgress } from './terminal.js';

/** Prints a command's result on standard output. A reader that has seen enough, such as `head`, is no error. */
export async function printResult(parts: Iterable<string> | AsyncIterable<string>): Promise<void> {
  const output = await Output.open('-');
  clearProgress();
  try {
    for await (const part of parts) await output.write(part);
  } catch (error) {
    if (!(error instanceof OutputError && error.closedPipe)) throw error;
  }
}

export function printJson(value: unknown): Promise<void> {
  return printResult([`${JSON.stringify(value)}\n`]);
}
