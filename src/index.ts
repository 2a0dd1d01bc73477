export * from './core.js';
export { type Gap, TransferError } from './modem/gap.js';
export { createReceiveStream, type ReceiveStreamOptions } from './streams/receive-stream.js';
export { createTransmitStream, type TransmitStreamOptions } from './streams/transmit-stream.js';
