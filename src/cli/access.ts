import { type Command, Option } from 'commander';
import { checkStudy, runStudy, type StudySettings, samplesInStudy } from '../access/study.js';
import { timetableFor } from '../access/timetable.js';
import { TRANSMIT_FIELDS } from '../modem/options.js';
import { numberFrom, parseDecimal, seedSchema, wholeNumberFrom } from '../options.js';
import { accessReport } from './access-report.js';
import { EXIT, StrictCommand } from './command.js';
import { flag, forceFlag, jsonFlag, type TransmitFlags, transmitFlags } from './flags.js';
import { transmitOptionsOf } from './link-settings.js';
import { grouped } from './numbers.js';
import { checkReportFiles, type ReportFlags, reportFlags, writeReport } from './report-files.js';
import { PACKET_BYTES, type SharingFlags, sharingFlags, usersFlag } from './sharing-flags.js';
import { say, showProgress } from './terminal.js';

const DEFAULTS = { users: 3, messages: 4, trials: 1, ebn0: 20, spread: 20, seed: 1 };
/** Some ten seconds' work. */
const LONG_RUN_SAMPLES = 2e8;
const MODEM_FLAGS = ['--code', '--outer', '--waveform'];

interface AccessFlags
  extends TransmitFlags,
    SharingFlags,
    ReportFlags,
    Partial<Omit<typeof DEFAULTS, 'users'>> {
  sending?: number;
  compare?: boolean;
}

function settingsOf(flags: AccessFlags): StudySettings {
  const { users, messages, trials, ebn0, spread, seed } = { ...DEFAULTS, ...flags };
  const { active = flags.sending ?? users, sending = active, alignment = 'none' } = flags;
  const link = transmitOptionsOf({ frameBytes: PACKET_BYTES, ...flags });
  const timetable = timetableFor({ users, active, alignment }, link);
  const compares = Boolean(flags.compare || flags.csv || flags.svg);
  return { timetable, link, sending, messages, trials, ebn0Db: ebn0, spreadDb: spread, seed, compares };
}

async function simulate(flags: AccessFlags): Promise<void> {
  const settings = settingsOf(flags);
  checkStudy(settings);
  checkReportFiles(flags);
  const total = samplesInStudy(settings);
  if (total > LONG_RUN_SAMPLES) {
    const { active, sequences } = settings.timetable.plan;
    say(
      `Simulating up to ${grouped(Math.ceil(total / 1e6))} million samples: a period for ${active} active users has ${grouped(sequences.length)} slots. A lower --active or --messages is quicker.`,
    );
  }
  const study = runStudy(settings);
  let step = study.next();
  for (let samples = 0; !step.done; step = study.next()) {
    samples += step.value;
    showProgress(samples, total, () => `${Math.round(samples / 1e6)} million samples`);
  }
  await writeReport(flags, accessReport(settings, step.value));
  process.exitCode = step.value.delivered === step.value.sent ? EXIT.complete : EXIT.lost;
}

export function accessCommand(): Command {
  const numberFlag = (
    name: keyof typeof DEFAULTS,
    value: string,
    help: string,
    schema = wholeNumberFrom(1, 10_000),
  ): Option => flag(`--${name} <${value}>`, `${help} (default ${DEFAULTS[name]})`, schema, parseDecimal);
  return new StrictCommand('access')
    .description('Simulate several users who share a channel with no feedback.')
    .addOptions([
      ...sharingFlags(DEFAULTS.users, 'all who send'),
      usersFlag(
        '--sending <n>',
        'how many do send; more than --active breaks the guarantee (default --active)',
      ),
      numberFlag('messages', 'n', 'from each user in a trial'),
      numberFlag('trials', 'n', 'runs, each with new delays'),
      numberFlag(
        'ebn0',
        'db',
        "Eb/N0 of the weakest user, counting all of a message's packets",
        numberFrom(-20, 200),
      ),
      numberFlag('spread', 'db', 'the others are up to this much stronger', numberFrom(0, 80)),
      numberFlag('seed', 'n', 'chooses users, data, delays, levels, carriers, clocks and noise', seedSchema),
      new Option('--compare', 'also run every load, beside slotted ALOHA; --csv and --svg imply it'),
      ...transmitFlags().filter(({ long }) => MODEM_FLAGS.includes(long ?? '')),
      flag(
        '--frame-bytes <n>',
        `bytes a packet (default ${PACKET_BYTES})`,
        TRANSMIT_FIELDS.frameBytes,
        parseDecimal,
      ),
      ...reportFlags(),
      forceFlag(),
      jsonFlag(),
    ])
    .action(simulate);
}
