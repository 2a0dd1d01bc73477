import { timetableFor } from '../../src/access/timetable.js';
import { UserBursts } from '../../src/access/user-bursts.js';
import { transmitOptionsOf } from '../../src/cli/link-settings.js';
import { samplesOf } from '../../src/modem/bursts.js';

/** Short packets in a dense code keep the samples few. */
export function sharedLink(sharing, flags = {}) {
  const link = transmitOptionsOf({ code: 'dg-112', frameBytes: 24, ...flags });
  return { link, timetable: timetableFor({ users: 3, active: 2, alignment: 'none', ...sharing }, link) };
}

/** A user's bursts, each with the sample at which it starts. */
export function burstsOf(user, data, { link, timetable }) {
  const queue = new UserBursts(user, timetable, link);
  queue.write(data);
  queue.end();
  const bursts = [];
  let start = 0;
  for (let burst = queue.next(); burst; burst = queue.next()) {
    bursts.push({ start, contents: burst.frame.contents, samples: samplesOf(burst) });
    start += burst.samples + burst.gapSamples;
  }
  return bursts;
}

export const finish = (steps) => {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
};
