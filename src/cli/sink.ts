import type { Input } from '../files/input.js';
import { openSink } from '../radio/open.js';
import { checkStandardOutput } from './command.js';
import type { TransmitFlags } from './flags.js';
import { checkFrameSize, radioSettingsOf } from './link-settings.js';
import { say } from './terminal.js';

export function namesStandardOutput(to: string): boolean {
  return to === '-' || to === 'wav:-';
}

/** What `--to` names, unless it is an input or where `--json` goes. */
export function openSinkFor(to: string, flags: TransmitFlags, inputs: Input[]): ReturnType<typeof openSink> {
  checkStandardOutput(flags.json && '--json', namesStandardOutput(to) && `--to ${to}`);
  checkFrameSize(flags);
  return openSink(to, {
    settings: { ...radioSettingsOf(flags), code: flags.code },
    inputs,
    otherOutputs: flags.json ? ['-'] : [],
    force: flags.force === true,
    warn: say,
  });
}
