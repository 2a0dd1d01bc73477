// The test pattern. Recordings hold it, so any change needs a new PATTERN_VERSION.
import { idOfCode } from '../../codes/registry.js';
import { Random } from '../../dsp/random.js';
import { crc32 } from '../../modem/body.js';
import { BurstQueue } from '../../modem/bursts.js';
import type { FrameContents } from '../../modem/frame.js';
import { sequenceField, TRANSFER_IDS } from '../../modem/header.js';
import type { TransmitSettings } from '../../modem/options.js';
import type { ReceivedFrame } from '../../modem/receiver/received-frame.js';

export const PATTERN_VERSION = 1;
const SIGNATURE = [0x42, 0x45, 0x52, PATTERN_VERSION];
const COUNT_NOT_STATED = 0;

export type PatternHeader = Pick<ReceivedFrame, 'code' | 'length' | 'transferTag' | 'sequence' | 'last'>;

/** Tags 1 to 63 stand for 1, 2 … 9, 10, 20 … 9,000,000 frames. */
export function countOfTag(tag: number): number | undefined {
  return tag === COUNT_NOT_STATED ? undefined : (1 + ((tag - 1) % 9)) * 10 ** Math.floor((tag - 1) / 9);
}

function tagOfCount(count: number): number {
  for (let tag = 1; tag < TRANSFER_IDS; tag++) if (countOfTag(tag) === count) return tag;
  return COUNT_NOT_STATED;
}

/** Whether the headers of a run of this many frames tell the receiver how long it is. */
export function isCountCarried(count: number): boolean {
  return tagOfCount(count) !== COUNT_NOT_STATED;
}

/** Every field goes into the seed, so a frame whose header was misread looks nothing like its pattern. */
export function patternFor({ code, length, transferTag, sequence, last }: PatternHeader): FrameContents {
  const pairs = [length, sequenceField(sequence)].flatMap((value) => [value >> 8, value & 255]);
  const seed = crc32(Uint8Array.of(...SIGNATURE, idOfCode(code), transferTag, Number(last), ...pairs));
  return { transfer: transferTag, sequence, last, payload: new Random(seed).bytes(length) };
}

/** One run of `count` frames, which may be infinite. It takes no input. */
export function patternBursts(settings: TransmitSettings, count: number): BurstQueue {
  const run = { code: settings.code, length: settings.frameBytes, transferTag: tagOfCount(count) };
  let made = 0;
  return new BurstQueue(settings, {
    get finished() {
      return made === count;
    },
    write() {},
    end() {},
    next() {
      if (made === count) return undefined;
      const sequence = made++;
      return patternFor({ ...run, sequence, last: made === count });
    },
  });
}
