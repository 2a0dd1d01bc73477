// The metadata that Bentwave writes, in pieces, so that annotations can be added without keeping any.
import { layoutOf, type SampleFormat } from '../../dsp/sample-layout.js';
import { MAX_HERTZ } from '../limits.js';
import { ownFieldsOf } from '../own-fields.js';
import type { FrameMark, SignalInfo, StoredSignal } from '../recording.js';

const SIGMF_VERSION = '1.2.5';
const EXTENSION = { name: 'bentwave', version: '1.1.0', optional: true };

/** Closes the head and any annotations after it. */
export const METADATA_TAIL = '\n  ]\n}\n';

export function sigmfHolds(format: SampleFormat): boolean {
  return layoutOf(format).width !== 3;
}

/** SigMF has no 12-bit type, so sc16q11 is read back as cs16, at a lower level. */
function datatypeOf(format: SampleFormat): string {
  const { real, kind, width, bigEndian } = layoutOf(format);
  const order = width === 1 ? '' : bigEndian ? '_be' : '_le';
  return `${real ? 'r' : 'c'}${{ float: 'f', signed: 'i', unsigned: 'u' }[kind]}${8 * width}${order}`;
}

/** Viewers draw a box only where there are edges. Ours lie half a chip rate to each side of the signal's centre. */
function edgesOf({
  sampleRateHz,
  samplesPerChip,
  frequencyHz = 0,
  offsetCyclesPerChip = 0,
}: SignalInfo): object {
  if (!sampleRateHz || !samplesPerChip) return {};
  const [lower, upper] = [-0.5, 0.5].map((side) =>
    Number((frequencyHz + ((offsetCyclesPerChip + side) * sampleRateHz) / samplesPerChip).toFixed(3)),
  );
  const isAllowed = lower >= -MAX_HERTZ && upper <= MAX_HERTZ;
  return isAllowed ? { 'core:freq_lower_edge': lower, 'core:freq_upper_edge': upper } : {};
}

/** All of it is ASCII, so a length is a number of bytes. */
export class MetadataText {
  /** Up to the opening bracket of the annotations. What is not known is left out, never invented. */
  readonly head: string;
  private readonly edges: object;

  constructor(info: StoredSignal) {
    const global = {
      'core:datatype': datatypeOf(info.format),
      'core:version': SIGMF_VERSION,
      'core:sample_rate': info.sampleRateHz,
      'core:recorder': 'Bentwave',
      'core:extensions': [EXTENSION],
      ...ownFieldsOf(info),
    };
    const captures = [{ 'core:sample_start': 0, 'core:frequency': info.frequencyHz }];
    const whole = JSON.stringify({ global, captures, annotations: [] }, null, 2);
    this.head = whole.slice(0, whole.lastIndexOf(']'));
    this.edges = edgesOf(info);
  }

  /** One line, to follow the head or the annotation before it. */
  annotation({ sample, samples, sequence, code, bytes, ok }: FrameMark, isFirst: boolean): string {
    const fields = {
      'core:sample_start': sample,
      'core:sample_count': samples,
      ...this.edges,
      'core:label': `${ok === false ? 'bad frame' : 'frame'} ${sequence}`,
      'bentwave:sequence': sequence,
      'bentwave:code': code,
      'bentwave:bytes': bytes,
      'bentwave:ok': ok,
    };
    return `${isFirst ? '' : ','}\n    ${JSON.stringify(fields)}`;
  }
}
