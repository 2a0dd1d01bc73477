/** The oscillator restarts from the exact phase this often, so rounding cannot build up. */
const RESTART_SAMPLES = 4096;

/** Multiplies sample n of a stream by exp(2πj·n·cyclesPerSample). */
export class Mixer {
  private position = 0;
  private re = 1;
  private im = 0;

  constructor(private readonly cyclesPerSample: number) {}

  /** In place. */
  shift(samples: Float32Array): void {
    const stepRe = Math.cos(2 * Math.PI * this.cyclesPerSample);
    const stepIm = Math.sin(2 * Math.PI * this.cyclesPerSample);
    let { re, im } = this;
    for (let at = 0; at < samples.length; ) {
      const sinceRestart = this.position % RESTART_SAMPLES;
      if (sinceRestart === 0) {
        const radians = 2 * Math.PI * ((this.position * this.cyclesPerSample) % 1);
        re = Math.cos(radians);
        im = Math.sin(radians);
      }
      const end = Math.min(samples.length, at + 2 * (RESTART_SAMPLES - sinceRestart));
      this.position += (end - at) / 2;
      for (; at < end; at += 2) {
        const i = samples[at];
        const q = samples[at + 1];
        samples[at] = i * re - q * im;
        samples[at + 1] = i * im + q * re;
        const nextRe = re * stepRe - im * stepIm;
        im = re * stepIm + im * stepRe;
        re = nextRe;
      }
    }
    this.re = re;
    this.im = im;
  }
}
