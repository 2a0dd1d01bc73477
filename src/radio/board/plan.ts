// What to ask of a board, and what it or its link cannot do.
import type { Capabilities, SessionPlan } from '../../../firmware-bridge/host/handshake.js';
import { codeNamed, DEFAULT_CODE } from '../../codes/registry.js';
import { InputError } from '../../errors.js';
import { refuseOffset, refuseReal } from '../placement.js';
import type { RadioRequest, RadioSettings } from '../radio.js';
import { DEFAULT_SAMPLES_PER_CHIP } from '../rates.js';
import { scaled } from '../scaled.js';
import { warnUnused } from '../unused.js';

export interface Directions {
  sends: boolean;
  receives: boolean;
}

export const DEFAULT_BAUD = 921_600;

/** The first that could be received is the default, for a sender too, so that two like boards agree. */
const USUAL_CHIP_RATES_HZ = [250e3, 125e3, 25e3, 12.5e3, 2.5e3, 1e3];
/** Framing takes up to 7% of a link. The rest lets the host catch up after a damaged packet. */
const CHIP_SHARE = 0.9;
const SAMPLE_SHARE = 0.93;
/** Fifty status packets a second, and as many sample headers. */
const STATUS_BYTES_PER_SECOND = 4000;

/** These need no board, so they come before one is opened. */
export function checkSettings(request: RadioRequest, { sends }: Directions): void {
  const { waveform = 'rect', code = DEFAULT_CODE, adc } = request.settings;
  refuseOffset('a board works at baseband', request.settings);
  refuseReal('a board works at baseband, with no carrier', request.settings);
  if (sends && waveform !== 'rect') {
    throw new InputError(`a board sends from one logic pin, so --waveform must be rect, not ${waveform}`);
  }
  if (sends && !codeNamed(code).constantAmplitude) {
    throw new InputError(`a board sends one bit a chip, and --code ${code} has many levels`);
  }
  if (waveform !== 'rect' && adc !== 'iq') {
    throw new InputError(`${waveform} has an I and a Q part; add --adc iq`);
  }
  warnUnused('A board', ['frequencyHz', 'gainDb', 'format', 'profile'], request);
}

/** `chipRateHz` is set even for a board that only receives. */
export function planFor(
  board: Capabilities,
  label: string,
  settings: RadioSettings,
  { sends, receives }: Directions,
): SessionPlan {
  const channels = settings.adc === 'iq' ? 2 : 1;
  const samplesPerChip =
    settings.sampleRateHz && settings.chipRateHz
      ? settings.sampleRateHz / settings.chipRateHz
      : (settings.samplesPerChip ?? DEFAULT_SAMPLES_PER_CHIP);
  const linkSamplesHz = (SAMPLE_SHARE * (board.linkBytesPerSecond - STATUS_BYTES_PER_SECOND)) / channels;
  const mostSamplesHz = Math.min(linkSamplesHz, board.maxConversionsHz / channels);
  const chipRateHz =
    settings.chipRateHz ??
    (settings.sampleRateHz && settings.sampleRateHz / samplesPerChip) ??
    USUAL_CHIP_RATES_HZ.find((rate) => rate * samplesPerChip <= mostSamplesHz) ??
    board.minChipRateHz;
  const sampleRateHz = chipRateHz * samplesPerChip;

  const refuse = (who: string, limit: string, wantedHz: number): never => {
    throw new InputError(`${who} ${limit}, not ${scaled(wantedHz)}; change --chip-rate`);
  };
  const [link, device] = [`the link to ${label}`, `the ${board.boardName} on ${label}`];
  if (receives) {
    if (channels > board.channels)
      throw new InputError(
        `${device} has ${board.channels} ADC input${board.channels === 1 ? '' : 's'}, not ${channels}`,
      );
    const inChips = (rateHz: number): string =>
      `${scaled(Math.floor(rateHz / samplesPerChip))} chips a second with ${channels === 2 ? 'I and Q' : 'one input'} at ${scaled(samplesPerChip)} samples a chip`;
    const leastSamplesHz = board.minConversionsHz / channels;
    if (sampleRateHz < leastSamplesHz)
      refuse(device, `receives at least ${inChips(leastSamplesHz)}`, chipRateHz);
    if (sampleRateHz > mostSamplesHz) {
      const who = mostSamplesHz === linkSamplesHz ? link : device;
      refuse(who, `can receive at most ${inChips(mostSamplesHz)}`, chipRateHz);
    }
  }
  if (sends) {
    const linkChipsHz = Math.floor(CHIP_SHARE * 8 * board.linkBytesPerSecond);
    const mostChipsHz = Math.min(linkChipsHz, board.maxChipRateHz);
    if (chipRateHz < board.minChipRateHz) {
      refuse(device, `sends at least ${scaled(board.minChipRateHz)} chips a second`, chipRateHz);
    }
    if (chipRateHz > mostChipsHz) {
      const who = mostChipsHz === linkChipsHz ? link : device;
      refuse(who, `can send at most ${scaled(mostChipsHz)} chips a second`, chipRateHz);
    }
  }
  return { chipRateHz, sampleRateHz, channels };
}
