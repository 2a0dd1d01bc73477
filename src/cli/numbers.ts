const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SUFFIXES: Record<string, number> = { k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

/** NaN unless all of `text` is a decimal number: `Number` alone would read '' as 0 and '0x10' as 16. */
export function parseDecimal(text: string): number {
  // Word processors and PDFs turn the hyphen into a true minus sign.
  const plain = text.replaceAll('−', '-');
  return DECIMAL.test(plain) ? Number(plain) : Number.NaN;
}

/** Also takes k, M and G. */
export function parseScaled(text: string): number {
  const scale = SUFFIXES[text.slice(-1)];
  // 15 digits undo the rounding in products such as 4.1 × 1e6.
  return scale ? Number((parseDecimal(text.slice(0, -1)) * scale).toPrecision(15)) : parseDecimal(text);
}

/** For whole numbers. `toLocaleString` would add 20 ms to every command by loading its locale. */
export function grouped(value: number | bigint): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}
