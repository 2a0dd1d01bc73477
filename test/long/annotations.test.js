import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { MAX_METADATA_BYTES } from '../../src/files/limits.js';
import { scratchFolder } from '../support/command.js';
import { createSink, NEVER, readSamples, untar } from '../support/files.js';
import { range } from '../support/signals.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function memoryInUse() {
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

test.each(['air.sigmf-meta', 'air.sigmf'])(
  '%s takes 300,000 annotations in flat memory, and opens',
  async (name) => {
    const { path, read } = scratchFolder();
    const sink = await createSink(path(name));
    const before = memoryInUse();
    for (const batch of range(300)) {
      await sink.write(new Float32Array(2000), NEVER);
      const samples = range(1000).map((i) => 1000 * batch + i);
      sink.annotate(
        samples.map((sample) => ({ sample, samples: 1, sequence: sample, code: 'bent-128', bytes: 1 })),
      );
    }
    expect(memoryInUse() - before).toBeLessThan(4e6);
    await sink.close(NEVER);
    expect(statSync(path(name)).size).toBeGreaterThan(2 * MAX_METADATA_BYTES);
    expect(await readSamples(path(name))).toMatchObject({ totalSamples: 300_000, said: '' });
    const text = name.endsWith('meta') ? read(name) : untar(read(name)).at(-1)[1];
    expect(JSON.parse(text).annotations).toHaveLength(300_000);
  },
);
