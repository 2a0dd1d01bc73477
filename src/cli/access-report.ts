import { LARGEST_CFO } from '../access/simulated-user.js';
import type { LoadPoint, StudyResult, StudySettings, Tally } from '../access/study.js';
import { formatCsv } from '../report/csv.js';
import { plotSvg, type Series } from '../report/plot.js';
import { counted, grouped } from './numbers.js';
import type { Report } from './report-files.js';
import { describeTimetable, timetableJson } from './sharing-flags.js';
import { formatTable } from './terminal.js';

const TALLY_COLUMNS = [
  'sent',
  'delivered',
  'packetsSent',
  'collisions',
  'packetsReceived',
  'leastCleanPackets',
] as const;

const messageLoss = ({ sent, delivered }: Tally): number => 1 - delivered / sent;
const packetLoss = ({ packetsSent, packetsReceived }: Tally): number => 1 - packetsReceived / packetsSent;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function conditionsOf({ link, ebn0Db, spreadDb }: StudySettings): string {
  return (
    `Simulated samples through the modem: ${link.code}, ${link.waveform}, ${link.frameBytes} bytes a packet; Eb/N0 ${ebn0Db} dB for ` +
    `the weakest user, with all packets counted, and up to ${spreadDb} dB more for the others; carriers within ±${LARGEST_CFO} cycles a chip.`
  );
}

function userTable({ perUser, ...all }: StudyResult): string {
  const row = (name: string, tally: Tally): string[] => [
    name,
    ...TALLY_COLUMNS.map((key) => grouped(tally[key])),
  ];
  return formatTable([
    ['user', 'messages', 'delivered', 'packets', 'collided', 'received', 'fewest clean'],
    ...perUser.map((tally) => row(String(tally.user), tally)),
    row('all', all),
  ]);
}

function comparisonTable(points: readonly LoadPoint[]): string {
  return formatTable([
    ['sending', 'messages', 'lost: sequences', 'ALOHA, coded', 'ALOHA, single packets'],
    ...points.map(({ sending, sequences, aloha }) => [
      String(sending),
      grouped(sequences.sent),
      ...[messageLoss(sequences), messageLoss(aloha), packetLoss(aloha)].map(percent),
    ]),
  ]);
}

function plotOf(settings: StudySettings, points: readonly LoadPoint[]): string {
  const { plan } = settings.timetable;
  const { weight, length } = plan.sequences;
  const line = (
    name: string,
    colour: number,
    y: (point: LoadPoint) => number,
    style: Series['style'] = 'marked',
  ): Series => ({
    name,
    colour,
    style,
    points: points.map((point) => ({ x: point.sending, y: y(point) })),
  });
  const curves = (y: (loss: number, sending: number, packets: number) => number): Series[] => [
    line('protocol sequences', 0, (at) => y(messageLoss(at.sequences), at.sending, plan.cleanPackets)),
    line('ALOHA, same erasure code', 1, (at) => y(messageLoss(at.aloha), at.sending, plan.cleanPackets)),
    line(
      'if every collision were fatal',
      1,
      (at) => y(at.aloha.messageLossTheory, at.sending, plan.cleanPackets),
      'dashed',
    ),
    line('ALOHA, single packets', 2, (at) => y(packetLoss(at.aloha), at.sending, weight)),
    line(
      'if every collision were fatal',
      2,
      (at) => y(at.aloha.packetLossTheory, at.sending, weight),
      'dashed',
    ),
  ];
  const xLabel = `users sending (the guarantee covers ${plan.active})`;
  return plotSvg(
    [
      { title: 'Data lost', xLabel, yLabel: 'per cent', series: curves((loss) => 100 * loss) },
      {
        title: 'Throughput of the channel',
        xLabel,
        yLabel: 'packets of data a slot',
        series: curves((loss, sending, packets) => ((1 - loss) * sending * packets) / length),
      },
    ],
    `${describeTimetable(settings.timetable).join(' ')} Slotted ALOHA sends as many packets, in random slots. ` +
      `${conditionsOf(settings)} A point has ${counted(settings.trials * settings.messages, 'message')} from each user, ` +
      `in ${counted(settings.trials, 'trial')} from seed ${settings.seed}.`,
  );
}

export function accessReport(settings: StudySettings, result: StudyResult): Report {
  const { timetable, sending, ebn0Db, spreadDb, seed } = settings;
  const { comparison, sent, delivered } = result;
  const withinGuarantee = sending <= timetable.plan.active;
  const verdict = `Delivered ${grouped(delivered)} of ${counted(sent, 'message')}, with ${counted(sending, 'user')} sending: ${withinGuarantee ? 'within' : 'beyond'} the guarantee.`;
  return {
    table: () =>
      [
        `${[...describeTimetable(timetable), conditionsOf(settings)].join('\n')}\n`,
        userTable(result),
        `${verdict}\n`,
        ...(comparison.length > 0 ? [comparisonTable(comparison)] : []),
      ].join('\n'),
    json: () => ({
      ...result,
      sending,
      withinGuarantee,
      ebn0Db,
      spreadDb,
      seed,
      timetable: timetableJson(timetable),
    }),
    csv: () =>
      formatCsv(
        ['sending', 'scheme', ...TALLY_COLUMNS, 'packetLossTheory', 'messageLossTheory'],
        comparison.flatMap(({ sending, sequences, aloha }) => [
          { sending, scheme: 'sequences', ...sequences },
          { sending, scheme: 'aloha', ...aloha },
        ]),
      ),
    svg: () => plotOf(settings, comparison),
  };
}
