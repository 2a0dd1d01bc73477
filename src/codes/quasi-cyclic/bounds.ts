/** Griesmer: no binary linear code of dimension k and this distance is shorter. */
function griesmerLength(k: number, distance: number): number {
  let length = 0;
  for (let i = 0; i < k; i++) length += Math.ceil(distance / 2 ** i);
  return length;
}

/** Hamming: the balls around the codewords must fit. An even distance is an odd one with a parity bit. */
function ballsFit(n: number, k: number, distance: number): boolean {
  const length = distance % 2 === 0 ? n - 1 : n;
  let [ball, shell] = [1n, 1n];
  for (let radius = 1; 2 * radius < distance; radius++) {
    shell = (shell * BigInt(length - radius + 1)) / BigInt(radius);
    ball += shell;
  }
  return ball <= 1n << BigInt(length - k);
}

/** No binary linear [n,k] code has a greater distance. Often none has this one either. */
export function distanceBound(n: number, k: number): number {
  let distance = n;
  while (griesmerLength(k, distance) > n || !ballsFit(n, k, distance)) distance--;
  return distance;
}
