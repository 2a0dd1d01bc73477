import type { BackOffPoint } from '../measure/amplifier/rig.js';
import type { CodedCurve, SignalCurve, Study, StudySettings } from '../measure/amplifier/study.js';
import { amplifierOf, curvesOf, describeMethod, nameOf } from './amplifier-words.js';
import { fixed, grouped } from './numbers.js';
import { formatTable } from './terminal.js';

const ROUGH_DB = 0.1;

function triple(output: string, adjacent: string, total: string): string {
  return `${output.padStart(7)}${adjacent.padStart(6)}${total.padStart(6)}`;
}

function isRough({ uncertaintyDb }: BackOffPoint): boolean {
  return uncertaintyDb !== null && uncertaintyDb > ROUGH_DB;
}

function totalOf(point: BackOffPoint): string {
  if (point.totalDegradationDb === null) return 'floor';
  return isRough(point) ? `~${fixed(point.totalDegradationDb, 1)}` : fixed(point.totalDegradationDb);
}

function pointsTable(curves: readonly SignalCurve[]): string {
  const cellOf = (point: BackOffPoint): string =>
    triple(
      `${point.pastSaturation ? '*' : ''}${fixed(point.outputBackOffDb)}`,
      fixed(point.adjacentPowerDb, 1),
      totalOf(point),
    );
  return formatTable([
    ['', ...curves.map(nameOf)],
    ['IBO', ...curves.map(() => triple('OBO', 'ACP', 'TD'))],
    ...curves[0].points.map(({ inputBackOffDb }, i) => [
      String(inputBackOffDb),
      ...curves.map(({ points }) => cellOf(points[i])),
    ]),
    ['linear', ...curves.map(({ linear }) => triple('', fixed(linear.adjacentPowerDb, 1), ''))],
  ]);
}

function keyOf(curves: readonly SignalCurve[]): string[] {
  const points = curves.flatMap((curve) => curve.points);
  return [
    'All in dB. IBO, OBO: input and output back-off. ACP: adjacent-channel power. TD: total degradation.',
    `TD is good to ±${ROUGH_DB} (95%)${points.some(isRough) ? ', but not where marked ~; --json and --csv give each interval' : ''}.`,
    points.some(({ errorFloor }) => errorFloor) && 'floor: distortion alone causes too many errors.',
    points.some(({ pastSaturation }) => pastSaturation) &&
      '*: past saturation; less drive gives more output.',
  ].filter((line) => line !== false);
}

function summaryTable(study: Study, limitDb: number): string {
  const curves = curvesOf(study);
  const row = (label: string, cellOf: (curve: SignalCurve) => string): string[] => [
    label,
    ...curves.map(cellOf),
  ];
  const gainRow = (label: string, figure: keyof CodedCurve['gain']): string[] => [
    label,
    ...study.coded.map(({ gain }) => (gain[figure] === null ? 'none' : fixed(gain[figure], 1))),
    ...study.uncoded.map(() => ''),
  ];
  const backOffs = (point: BackOffPoint): string =>
    `${fixed(point.outputBackOffDb)} (${fixed(point.inputBackOffDb, 1)})`;
  const within = (value: number, uncertainty: number): string => `${fixed(value)} ±${fixed(uncertainty)}`;
  return formatTable([
    row('', nameOf),
    row('Least TD', ({ best }) =>
      best ? within(Number(best.totalDegradationDb), Number(best.uncertaintyDb)) : 'floor',
    ),
    row('  at OBO (IBO)', ({ best }) => (best ? backOffs(best) : '')),
    row('  ACP there', ({ best }) => (best ? fixed(best.adjacentPowerDb, 1) : '')),
    row(`OBO (IBO) for ACP ≤ ${limitDb}`, ({ withinLimit, linear }) => {
      if (withinLimit) return backOffs(withinLimit);
      return linear.adjacentPowerDb > limitDb ? 'never' : 'out of range';
    }),
    row('  TD there', ({ withinLimit }) => (withinLimit ? totalOf(withinLimit) : '')),
    gainRow('Gain in least TD', 'totalDegradationDb'),
    gainRow('Gain in OBO at the limit', 'withinLimitDb'),
    row('Eb/N0 with no amplifier', ({ linear }) => within(linear.ebn0Db, linear.uncertaintyDb)),
    gainRow('Coding gain, apart', 'codingDb'),
    ...curves[0].bitRates.map(({ frameBytes }, i) =>
      row(`bit/s, ${grouped(frameBytes)}-byte frames`, ({ bitRates }) =>
        grouped(bitRates[i].payloadBitsPerSecond),
      ),
    ),
  ]);
}

function remarksOn(study: Study): string[] {
  const cutShort = curvesOf(study)
    .filter(({ bestAtEnd }) => bestAtEnd)
    .map(nameOf);
  return [
    'Each gain is over the better uncoded signal, within the range measured. ± is a 95% interval.',
    'Bit rates are of payload at 1 Mchip/s, without gaps.',
    ...(cutShort.length > 0 ? [`The least TD may lie outside --back-off for ${cutShort.join(', ')}.`] : []),
    ...study.coded.flatMap(({ uncodedCleanerFromDb: fromDb }, i) =>
      fromDb === null
        ? []
        : `From an OBO of ${fixed(fromDb, 1)} dB on, uncoded rrc has a cleaner spectrum than ${nameOf(study.coded[i])} ever has.`,
    ),
  ];
}

export function formatStudy(settings: StudySettings, study: Study): string {
  const curves = curvesOf(study);
  return [
    `Amplifier: ${amplifierOf(settings)}`,
    ...describeMethod(),
    '',
    pointsTable(curves),
    ...keyOf(curves),
    '',
    summaryTable(study, settings.adjacentLimitDb),
    ...remarksOn(study),
    '',
  ].join('\n');
}
