// Slotted ALOHA in closed form, on a channel where every collision is fatal and nothing else is.
import type { Plan } from '../codes/constant-weight/planner.js';

/** The chance that a packet meets another, if each user sends in a share w/N of the slots. */
export function alohaPacketLoss({ sequences }: Plan, sending: number): number {
  return 1 - (1 - sequences.weight / sequences.length) ** (sending - 1);
}

/** The ways to choose k of n, for any n, as a logarithm. */
function logChoices(n: number, k: number): number {
  if (k < 0 || k > n) return Number.NEGATIVE_INFINITY;
  let sum = 0;
  for (let i = 0; i < k; i++) sum += Math.log((n - i) / (i + 1));
  return sum;
}

/**
 * The chance that fewer than σ of a message's w packets are clean, if each other user takes w of the N slots of that
 * period. Each of them spoils a hypergeometric share of those that are still clean.
 */
export function alohaMessageLoss({ sequences, cleanPackets }: Plan, sending: number): number {
  const { length, weight } = sequences;
  const all = logChoices(length, weight);
  const spoils = Array.from({ length: weight + 1 }, (_, clean) =>
    Array.from({ length: clean + 1 }, (_, hits) =>
      Math.exp(logChoices(clean, hits) + logChoices(length - clean, weight - hits) - all),
    ),
  );
  let chances = spoils.map((_, clean) => Number(clean === weight));
  for (let other = 1; other < sending; other++) {
    const next = chances.map(() => 0);
    for (const [clean, chance] of chances.entries()) {
      for (const [hits, share] of spoils[clean].entries()) next[clean - hits] += chance * share;
    }
    chances = next;
  }
  return chances.slice(0, cleanPackets).reduce((sum, chance) => sum + chance);
}
