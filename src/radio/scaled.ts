/** To nine digits, in the notation of the flags: 2.4M, 915M, 250k. */
export function scaled(value: number): string {
  const power = Math.max(0, Math.min(3, Math.floor(Math.log10(Math.abs(value) || 1) / 3)));
  return `${Number((value / 1000 ** power).toPrecision(9))}${['', 'k', 'M', 'G'][power]}`;
}
