import { encodeSamples } from '../../dsp/sample-format.js';
import { Output } from '../../files/output.js';
import { outputLabel } from '../../files/output-checks.js';
import { rawWriter } from '../../files/raw-writer.js';
import type { RecordingWriter } from '../../files/recording.js';
import { createPair } from '../../files/sigmf/pair-writer.js';
import { createWav } from '../../files/wav/writer.js';
import type { SampleSink, SinkRequest } from '../radio.js';
import { planSink, type SinkPlan } from './plan.js';

async function createWriter({ container, path, paths, info }: SinkPlan): Promise<RecordingWriter> {
  const { format, sampleRateHz } = info;
  if (container === 'pair') return createPair(paths, info);
  if (container === 'archive')
    return (await import('../../files/sigmf/archive-writer.js')).createArchive(path, info);
  if (container === 'wav' && sampleRateHz) return createWav(path, { ...info, sampleRateHz });
  return rawWriter(await Output.open(path), format);
}

export async function openFileSink(name: string, request: SinkRequest): Promise<SampleSink> {
  const plan = planSink(name, request);
  const { info } = plan;
  const writer = await createWriter(plan);
  const wasReceived = request.originalFormat !== undefined;
  let isClosed = false;
  return {
    label: outputLabel(plan.path),
    info,
    write: (samples) => writer.write(encodeSamples(samples, info.format, wasReceived)),
    annotate: writer.annotate?.bind(writer),
    async close() {
      if (isClosed) return;
      isClosed = true;
      await writer.close();
    },
  };
}
