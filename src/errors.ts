/** A wrong option, or input that cannot be read. The message names the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Shows a value from outside in a message: on one line, short, and with no terminal control codes. */
export function quote(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'bigint' || value === undefined) return String(value);
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  if (typeof value !== 'string') return String(value);
  return `'${printable(value.length > 200 ? `${value.slice(0, 200)}…` : value)}'`;
}

export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, (code) => `\\u{${code.codePointAt(0)?.toString(16)}}`);
}

function sizeText(size: number | bigint): string {
  if (size < 1e15) return Math.ceil(Number(size)).toLocaleString('en-US');
  if (size === Number.POSITIVE_INFINITY) return 'over 1e308';
  const digits = BigInt(typeof size === 'number' ? Math.ceil(size) : size).toString();
  return `about ${digits[0]}.${digits[1]}e${digits.length - 1}`;
}

/** Call it before the work starts. The message reads "SUBJECT has SIZE UNIT, and the limit is LIMIT". */
export function refuseAbove(limit: number, size: number | bigint, subject: string, unit: string): void {
  if (size <= limit) return;
  throw new InputError(
    `too large: ${subject} has ${sizeText(size)} ${unit}, and the limit is ${sizeText(limit)}`,
  );
}

/** A device cannot be opened, or has failed. The message names the cause. */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';
}
