// What serial:, hid: and sim: have in common: a board that speaks the bridge protocol over some link.
import { Connection } from '../../../firmware-bridge/host/connection.js';
import { greet } from '../../../firmware-bridge/host/handshake.js';
import type { Link } from '../../../firmware-bridge/host/link.js';
import { Session } from '../../../firmware-bridge/host/session.js';
import { BLOCK_SAMPLES } from '../../dsp/samples.js';
import type { Driver, RadioRequest, SampleSource, Transceiver } from '../radio.js';
import { CRYSTAL_ERROR, type Rates, ratesAt } from '../rates.js';
import { scaled } from '../scaled.js';
import { AdcDecoder } from './adc-decoder.js';
import { checkSettings, type Directions, planFor } from './plan.js';
import { BoardSink } from './sink.js';

function boardSource(
  label: string,
  session: Session,
  info: SampleSource['info'],
  decoder: AdcDecoder,
): SampleSource {
  return {
    label,
    info,
    counts: session.counts,
    files: [],
    totalSamples: undefined,
    async *blocks(stop) {
      while (!stop.aborted) {
        for (const run of await session.read(stop)) {
          if (typeof run !== 'number') yield decoder.push(run);
          else {
            for (let left = run; left > 0; left -= BLOCK_SAMPLES)
              yield decoder.silence(Math.min(left, BLOCK_SAMPLES));
          }
        }
      }
    },
    close: () => session.close(),
  };
}

/** The direction that was not asked for is there too, but must not be used. It closes the link if it fails. */
export async function startBoard(
  link: Link,
  request: RadioRequest,
  directions: Directions,
): Promise<Transceiver> {
  const { label } = link;
  const { sends, receives } = directions;
  const connection = new Connection(link);
  let session: Session | undefined;
  try {
    const board = await greet(connection);
    const plan = planFor(board, label, request.settings, directions);
    session = new Session(connection, board, {
      channels: plan.channels,
      chipRateHz: sends ? Math.round(plan.chipRateHz) : 0,
      sampleRateHz: receives ? Math.ceil(plan.sampleRateHz) : 0,
    });
    const set = await session.start();
    if (sends && Math.abs(set.chipRateHz / plan.chipRateHz - 1) > CRYSTAL_ERROR) {
      request.warn(
        `${label} set ${scaled(set.chipRateHz)} chips a second, not ${scaled(plan.chipRateHz)}; give the receiver that rate.`,
      );
    }
    const rates: Partial<Rates> = receives
      ? ratesAt(set.sampleRateHz, label, { ...request, settings: plan })
      : {};
    const info = { format: 'cu8', waveform: request.settings.waveform ?? 'rect', ...rates } as const;
    return {
      sink: new BoardSink(label, session, set.chipRateHz, receives),
      source: boardSource(label, session, info, new AdcDecoder(plan.channels, board.qLagPercent / 100)),
    };
  } catch (error) {
    await (session ?? link).close();
    throw error;
  }
}

export function boardDriver<Kind extends Link>(
  openLink: (address: string, request: RadioRequest) => Promise<Kind>,
  start: (link: Kind, request: RadioRequest, directions: Directions) => Promise<Transceiver> = startBoard,
): Required<Driver> {
  const open = async (
    address: string,
    request: RadioRequest,
    directions: Directions,
  ): Promise<Transceiver> => {
    checkSettings(request, directions);
    return start(await openLink(address, request), request, directions);
  };
  return {
    openSink: async (address, request) =>
      (await open(address, request, { sends: true, receives: false })).sink,
    openSource: async (address, request) =>
      (await open(address, request, { sends: false, receives: true })).source,
    openTransceiver: (address, request) => open(address, request, { sends: true, receives: true }),
  };
}
