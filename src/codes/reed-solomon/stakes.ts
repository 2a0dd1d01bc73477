/** How a search treats one word, trial after trial. */
export interface Stakes {
  /** How often it trusts each of the first listed words. For the rest of the time the word is erased. */
  shares: number[];
  /** That each listed word was sent, in a lucky trial that erased this one. */
  rightIfErased: number[];
  /** That each of the trusted words is wrong, in a lucky trial that trusted it. */
  wrongIfTrusted: number[];
}

/**
 * A right word wins one parity symbol against an erasure, and a wrong one loses one. If each symbol won makes success
 * `odds` times as likely, the best shares are those of Kelly's gambler, who maximises the mean log of his payoff.
 * They are also the test channel of Nguyen, Pfister and Narayanan's rate-distortion view of repeated decoding.
 */
export function stakesOf(chances: readonly number[], odds: number): Stakes {
  const purse = odds * (odds + 1);
  // The payoff is `scale`·chance if a backed word was sent, and `floor` if any other was.
  let [backed, backedChance, scale, floor] = [0, 0, purse, odds];
  while (backed < chances.length && chances[backed] * scale > floor) {
    backedChance += chances[backed++];
    const room = odds + 1 - backed;
    floor = room > 0 ? Math.max(1, ((1 - backedChance) * purse) / room) : 1;
    scale = (purse - room * floor) / backedChance;
  }
  const weights = chances.map((chance, rank) => (rank < backed ? 1 / scale : chance / floor));
  const total = backed / scale + (1 - backedChance) / floor;
  const others = total - 1 / scale;
  return {
    shares: chances.slice(0, backed).map((chance) => (chance * scale - floor) / (odds * odds - 1)),
    rightIfErased: weights.map((weight) => weight / total),
    wrongIfTrusted: weights.slice(0, backed).map((weight) => others / (others + odds * odds * weight)),
  };
}
