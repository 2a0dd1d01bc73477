export * from './core.js';
export { TransferError } from './errors.js';
export type { Gap } from './modem/reassembler.js';
export { createReceiveStream, type ReceiveStreamOptions } from './streams/receive-stream.js';
export { createTransmitStream, type TransmitStreamOptions } from './streams/transmit-stream.js';
