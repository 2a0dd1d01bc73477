/** For whole numbers. `toLocaleString` would add 20 ms to every command by loading its locale. */
export function grouped(value: number | bigint): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Rounds first, so that a trace below zero is not shown as -0.00. */
export function fixed(value: number, digits = 2): string {
  return Number(value.toFixed(digits)).toFixed(digits);
}
