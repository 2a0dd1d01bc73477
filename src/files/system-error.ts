import { getSystemErrorMap } from 'node:util';

/** The operating system's own words for an error, without Node's repetition of the call and the path. */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || message;
}
