// The driver for files and pipes.
export { openFileSink } from './file/sink.js';
export { openFileSource } from './file/source.js';
