// Text to a file of 8-bit I/Q samples and back, with Node streams. Run `npm run build` first.
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createReceiveStream, createTransmitStream } from 'bentwave';

const folder = await mkdtemp(join(tmpdir(), 'bentwave-'));
const path = join(folder, 'air.cs8');
const link = { format: 'cs8', samplesPerChip: 4 };

await pipeline(Readable.from(['Hello over the air']), createTransmitStream(link), createWriteStream(path));
console.log(await pipeline(createReadStream(path), createReceiveStream(link), text));
await rm(folder, { recursive: true });
