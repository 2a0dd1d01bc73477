// The best words that a search has met, best first. A search passes over whatever cannot beat `bar`.

let scores: usize = 0;
let indices: usize = 0;
let capacity: u32 = 0;
let reach: f32 = 0;
let length: u32 = 0;
export let bar: f32 = 0;

/** Keeps up to `count` words, of those within `within` of the best. Scores are never negative. */
export function startList(scoresAt: usize, indicesAt: usize, count: u32, within: f32): void {
  scores = scoresAt;
  indices = indicesAt;
  capacity = count;
  reach = within;
  length = 0;
  bar = -1;
}

/** `score` must be above `bar`. */
export function enterWord(score: f32, index: u32): void {
  if (length < capacity) length++;
  let at = 4 * (length - 1);
  for (; at > 0 && load<f32>(scores + at - 4) < score; at -= 4) {
    store<f32>(scores + at, load<f32>(scores + at - 4));
    store<u32>(indices + at, load<u32>(indices + at - 4));
  }
  store<f32>(scores + at, score);
  store<u32>(indices + at, index);
  const floor = load<f32>(scores) - reach;
  while (load<f32>(scores + 4 * (length - 1)) < floor) length--;
  bar = length === capacity ? load<f32>(scores + 4 * (length - 1)) : floor;
}

export function bestScore(): f32 {
  return load<f32>(scores);
}

export function listLength(): u32 {
  return length;
}
