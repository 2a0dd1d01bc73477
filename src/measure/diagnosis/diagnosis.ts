// Why no frame was delivered.
import { isReal } from '../../dsp/sample-layout.js';
import { apparentCause, type Heard, plainFormat, type Seen } from './appearance.js';
import { fileKindOf } from './file-kind.js';
import { type Cause, EVIDENCE, type Finding, type Setup } from './finding.js';
import type { RankedFormat } from './format-ranking.js';
import { FrameHunt } from './frame-hunt.js';
import { linkIn } from './guesses.js';
import type { InputWatch } from './input-watch.js';
import { occupancyOf, tidied } from './occupancy.js';
import { bytesOf } from './readings.js';
import type { Steps } from './trial.js';

const OPENING_SAMPLES = 4096;
/** These blame the signal, so a finding that names a setting says more. */
const VAGUE_CAUSES: Cause[] = ['too-short', 'unreadable', 'weak', 'damaged'];
/** These say that a search found nothing, so they must wait for its end. */
const SEARCHED_CAUSES: Cause[] = ['noise', 'other-signal', 'weak'];

function rankOf({ evidence, cause }: Pick<Finding, 'evidence' | 'cause'>): number {
  return 2 * EVIDENCE.indexOf(evidence) + Number(!VAGUE_CAUSES.includes(cause));
}

/** `finding` is the best so far at every pause of `steps`, so the work may be ended at any of them. */
export class Diagnosis {
  readonly seen: Seen;
  finding: Finding;

  constructor(
    private readonly watch: InputWatch,
    private readonly given: Setup,
    private readonly heard: Heard,
  ) {
    const [{ samples }] = watch.excerpts;
    const occupancy = occupancyOf(tidied(samples), isReal(given.format));
    this.seen = { samples: watch.samples, ...watch.levels, ...occupancy, excerptSamples: samples.length / 2 };
    this.finding = this.because('unknown');
  }

  *steps(): Steps<void> {
    const { watch, given, heard } = this;
    const plain = this.withoutSignal();
    if (plain) {
      this.finding = plain;
      return;
    }
    const hunts = watch.excerpts.map((excerpt, rank) => {
      const isEnd = excerpt.start + excerpt.samples.length / 2 === watch.samples;
      return new FrameHunt(excerpt, isEnd, given, rank === 0);
    });
    const apparent = this.withoutPreamble(hunts[0].ranked);
    if (!SEARCHED_CAUSES.includes(apparent.cause)) this.finding = apparent;
    yield;
    const searches = [
      ...hunts.map((hunt) => hunt.byFormat()),
      ...hunts.map((hunt) => hunt.byPreamble(this.seen.band !== null)),
      // Where headers were read, a long shot could only win a weak frame by luck.
      ...(heard.framesFailed === 0 ? hunts.map((hunt) => hunt.byLongShots()) : []),
    ];
    for (const search of searches) {
      for (const finding of search) {
        if (finding && rankOf(finding) > rankOf(this.finding)) this.finding = finding;
        if (rankOf(this.finding) >= rankOf({ evidence: 'header', cause: 'rate' })) return;
        yield;
      }
      if (this.finding.evidence === 'header') return;
    }
    if (heard.unsupportedFrames > heard.unreadableHeaders) this.finding = this.because('unsupported');
    else if (this.finding.evidence === 'none') this.finding = apparent;
  }

  private because(cause: Cause): Finding {
    return { cause, evidence: 'none', setup: this.given };
  }

  /** An input that is not worth a search. */
  private withoutSignal(): Finding | undefined {
    const { seen, given } = this;
    if (seen.samples === 0) return this.because('empty');
    const opening = { start: 0, samples: this.watch.start.samples.subarray(0, 2 * OPENING_SAMPLES) };
    const file = fileKindOf(bytesOf(opening, given.format));
    if (file) return { ...this.because('not-samples'), file };
    return seen.power === 0 && seen.wildShare === 0 ? this.because('silence') : undefined;
  }

  private withoutPreamble(ranked: readonly RankedFormat[]): Finding {
    const { seen, given, heard } = this;
    const format = plainFormat(seen, ranked, given.format);
    if (format) return { ...this.because('format'), setup: { format, link: linkIn(format, given) } };
    return this.because(apparentCause(seen, heard, given));
  }
}
