import { drawOf } from '../dsp/random.js';

export interface Keys {
  key: number;
  keySchedule?: number;
}

/**
 * The key of a frame's body. It depends on the header's sequence field alone, so a lost frame cannot put the
 * two ends out of step. This is not encryption: anyone can try all 65,536 keys on a frame.
 */
export function bodyKey({ key, keySchedule }: Keys, sequenceField: number): number {
  return keySchedule === undefined ? key : key ^ (drawOf(keySchedule, sequenceField) >>> 16);
}
