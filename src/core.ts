// The part of the API that needs no Node. Everything exported here is a promise to keep it.
export type { AmplifierModel, AmplifierOptions } from './channel/amplifier.js';
export { Channel, type ChannelOptions, type Echo } from './channel/channel.js';
export {
  createErrorBlockCode,
  createProtocolSequences,
  createQuasiCyclicCode,
  type ErrorBlockCode,
  type ErrorBlockSource,
  type ProtocolSequences,
  type ProtocolSequencesOptions,
  type QuasiCyclicCode,
  type QuasiCyclicSource,
} from './codes/companions.js';
export { type Code, type CodeOptions, createCode } from './codes/create-code.js';
export type { CodeName } from './codes/registry.js';
export type { Decision } from './codes/word-code.js';
export type { SampleFormat } from './dsp/sample-layout.js';
export { InputError } from './errors.js';
export { type LoopbackOptions, type LoopbackReport, loopback } from './measure/loopback.js';
export type { LinkOptions, TransmitOptions } from './modem/options.js';
export type { ReceivedFrame, ReceiverCounts } from './modem/receiver/received-frame.js';
export { Receiver } from './modem/receiver/receiver.js';
export { Transmitter } from './modem/transmitter.js';
export type { WaveformName } from './modem/waveforms.js';
