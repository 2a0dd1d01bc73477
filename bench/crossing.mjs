const TARGET_LOSS = 0.1;
/** In dB a frame. Small enough that the walk stays within about 0.05 dB of the crossing. */
const LEAST_GAIN = 0.02;
const SETTLING_SHARE = 0.2;

/**
 * The Eb/N0 at which 10% of frames are lost, by Robbins and Monro's walk: a lost frame raises it nine times as far
 * as a good one lowers it, and the result is the mean of the walk once it has settled.
 *
 * @param run takes a batch's number and an Eb/N0, and returns how many `frames` it sent and how many were `lost`
 */
export function crossingDb(run, totalFrames, startDb = 3) {
  let batch = 0;
  let ebn0Db = startDb;
  const isHopeless = ({ frames, lost }) => lost > 0.7 * frames;
  while (run(batch++, ebn0Db).lost === 0) ebn0Db -= 0.3;
  while (isHopeless(run(batch++, ebn0Db))) ebn0Db += 0.3;
  const settled = [];
  for (let done = 0; done < totalFrames; ) {
    const { frames, lost } = run(batch++, ebn0Db);
    done += frames;
    const step = Math.max(LEAST_GAIN, 3 / (done + 20)) * (lost - TARGET_LOSS * frames);
    ebn0Db += Math.min(step, 0.2);
    if (done > SETTLING_SHARE * totalFrames) settled.push(ebn0Db);
  }
  return settled.reduce((sum, value) => sum + value) / settled.length;
}
