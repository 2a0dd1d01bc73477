export function toDb(powerRatio: number): number {
  return 10 * Math.log10(powerRatio);
}

export function fromDb(db: number): number {
  return 10 ** (db / 10);
}
