/** The errors that a code of this distance always corrects. */
export function packingRadius(distance: number): number {
  return Math.floor((distance - 1) / 2);
}
