// Sets one direction of an open device, and reads back what it really did.
import type { SampleFormat } from '../../dsp/sample-layout.js';
import { InputError, printable, quote } from '../../errors.js';
import { checkRange, type Direction } from '../profiles.js';
import type { RadioSettings } from '../radio.js';
import { wantedSampleRateHz } from '../rates.js';
import type { Port } from './args.js';
import { DIRECTION, type Library, type Pointer } from './library.js';

/** Floats first: with them, the driver knows best how to scale. */
const STREAM_FORMATS: readonly SampleFormat[] = ['cf32', 'cs16', 'cs8', 'cu8'];

export interface Wanted {
  direction: Direction;
  port: Port;
  settings: RadioSettings;
}

export interface Tuned {
  sampleRateHz: number;
  frequencyHz: number;
  /** Undefined under automatic gain control. */
  gainDb: number | undefined;
  bandwidthHz: number | undefined;
  format: SampleFormat;
  /** Known only for the device's native format. */
  fullScale: number | undefined;
  stream: Pointer;
  /** The samples in one of the driver's buffers. */
  mtuSamples: number;
}

class Tuner {
  /** The first three arguments of most calls. */
  private readonly at: readonly [Pointer, number, number];
  private readonly where: string;
  private automaticGain = false;

  constructor(
    private readonly library: Library,
    device: Pointer,
    private readonly label: string,
    private readonly wanted: Wanted,
  ) {
    this.at = [device, DIRECTION[wanted.direction], wanted.port.channel];
    this.where = `to ${wanted.direction} with ${label}`;
  }

  checkChannel(needsFullDuplex: boolean): void {
    const { library, at, label } = this;
    const [device, direction, channel] = at;
    const channels = library.call('getNumChannels', device, direction);
    if (channels === 0) throw new InputError(`${label} cannot ${this.wanted.direction}`);
    if (channel >= channels)
      throw new InputError(`channel= must be below ${channels} ${this.where}, not ${channel}`);
    if (needsFullDuplex && !library.call<boolean>('getFullDuplex', ...at)) throw halfDuplex(label);
  }

  apply(): void {
    const { library, at } = this;
    const { port, settings } = this.wanted;
    library.call('setSampleRate', ...at, wantedSampleRateHz(settings));
    if (settings.frequencyHz !== undefined) {
      const possible = library.ranges('getFrequencyRange', ...at);
      if (this.trustsDevice && possible.length > 0)
        checkRange(['--freq', 'Hz'], settings.frequencyHz, possible, this.where);
      library.call('setFrequency', ...at, settings.frequencyHz, null);
    }
    // Tuning can choose an antenna and a filter, so the user's choices follow it.
    if (port.antenna !== undefined) this.setAntenna(port.antenna);
    if (port.bandwidthHz !== undefined) library.call('setBandwidth', ...at, port.bandwidthHz);
    this.setGain(settings.gainDb);
  }

  openStream(): Tuned {
    const { library, at } = this;
    const [device, direction, channel] = at;
    const format = this.chooseFormat();
    const fullScale = [0];
    const native = library.call<string>('getNativeStreamFormat', ...at, fullScale).toLowerCase();
    const facts = {
      sampleRateHz: library.call('getSampleRate', ...at),
      frequencyHz: library.call('getFrequency', ...at),
      gainDb: this.automaticGain ? undefined : library.call('getGain', ...at),
      bandwidthHz: this.wanted.port.bandwidthHz && library.call('getBandwidth', ...at),
      format,
      fullScale: native === format && fullScale[0] > 1 ? fullScale[0] : undefined,
    };
    const name = format.toUpperCase();
    const stream = library.call<Pointer>('setupStream', device, direction, name, [channel], 1, null);
    return { ...facts, stream, mtuSamples: library.call('getStreamMTU', device, stream) };
  }

  /** A user's own profile also overrules what the driver claims, which is too narrow for a modified radio. */
  private get trustsDevice(): boolean {
    return this.wanted.settings.profile === undefined;
  }

  private setAntenna(name: string): void {
    const names = this.library.strings('listAntennas', ...this.at);
    if (!names.includes(name)) {
      const possible = names.length > 0 ? `one of ${printable(names.join(', '))}` : 'left out';
      throw new InputError(`antenna= must be ${possible} ${this.where}, not ${quote(name)}`);
    }
    this.library.call('setAntenna', ...this.at, name);
  }

  private setGain(gainDb: number | undefined): void {
    const { library, at } = this;
    if (this.wanted.direction === 'receive' && library.call<boolean>('hasGainMode', ...at)) {
      this.automaticGain = gainDb === undefined;
      library.call('setGainMode', ...at, this.automaticGain);
    }
    if (gainDb === undefined) return;
    const { low, high } = library.call<{ low: number; high: number }>('getGainRange', ...at);
    if (this.trustsDevice && high > low) checkRange(['--gain', 'dB'], gainDb, [[low, high]], this.where);
    library.call('setGain', ...at, gainDb);
  }

  private chooseFormat(): SampleFormat {
    const offered = this.library.strings('getStreamFormats', ...this.at);
    // A driver need not list its formats.
    const usable = STREAM_FORMATS.filter(
      (name) => offered.length === 0 || offered.includes(name.toUpperCase()),
    );
    const format = this.wanted.settings.format ?? usable.at(0);
    if (format && usable.includes(format)) return format;
    throw new InputError(
      `${this.label} streams ${printable(offered.join(', ').toLowerCase())}, not ${format ?? STREAM_FORMATS.join(', ')}`,
    );
  }
}

export function halfDuplex(name: string): InputError {
  return new InputError(`${name} cannot send and receive at once; use tx and rx, with two radios`);
}

export function tune(library: Library, device: Pointer, label: string, wanted: Wanted[]): Tuned[] {
  const tuners = wanted.map((each) => new Tuner(library, device, label, each));
  for (const tuner of tuners) tuner.checkChannel(tuners.length > 1);
  // Directions can share a clock, so nothing is read back until both are set.
  for (const tuner of tuners) tuner.apply();
  return tuners.map((tuner) => tuner.openStream());
}
