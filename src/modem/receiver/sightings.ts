import { RECEIVER_SAMPLES_PER_CHIP } from '../waveforms.js';
import type { Lane } from './lane.js';
import type { FrameDetail, ReceiverProbe } from './probe.js';
import type { ReceivedFrame } from './received-frame.js';

/** Enough to tell a signal from its image, which is many decibels weaker. */
const POWER_VALUES = 4096;

export interface Sighting {
  frame: ReceivedFrame;
  /** Of the frame's own signal, without noise or whatever else lies in the band. */
  power: number;
  /** Shows a probe what it would have seen, with the frame as it is finally reported. */
  replay?(frame: ReceivedFrame): void;
}

function powerOf({ samples, chipSnr }: FrameDetail): number {
  const first = samples.subarray(0, POWER_VALUES);
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += first[at] * first[at];
  return sum / first.length / (1 + RECEIVER_SAMPLES_PER_CHIP / chipSnr);
}

function copyOf(detail: FrameDetail): FrameDetail {
  const { inPhase, quadrature, decided } = detail.lastWord;
  const lastWord = { inPhase: inPhase.slice(), quadrature: quadrature.slice(), decided: decided.slice() };
  return { ...detail, samples: detail.samples.slice(), bodyWords: [...detail.bodyWords], lastWord };
}

/** Holds a lane's frames back, from its user and from a probe alike, until it is known which of them count. */
export class Sightings {
  /** Earliest first. */
  readonly waiting: Sighting[] = [];
  /** How many of its good frames were reported. */
  delivered = 0;

  constructor(readonly lane: Lane) {
    lane.attach({ onFrame: (frame, detail) => this.waiting.push({ frame, power: powerOf(detail) }) });
  }

  attach(probe: ReceiverProbe): void {
    let words: Float32Array[] = [];
    const onWord = (word: number, inPhase: Float32Array): void => {
      words[word] = inPhase.slice();
    };
    const onFrame = (frame: ReceivedFrame, passing: FrameDetail): void => {
      const detail = copyOf(passing);
      const read = words.slice(0, detail.bodyWords.length);
      words = [];
      const replay = (reported: ReceivedFrame): void => {
        for (const [word, inPhase] of read.entries()) probe.onWord?.(word, inPhase);
        probe.onFrame(reported, detail);
      };
      this.waiting.push({ frame, power: powerOf(detail), replay });
    };
    this.lane.attach({ onWord: probe.onWord && onWord, onFrame });
  }
}
