// These need a shell's redirections and named pipes.
import { expect, test } from 'vitest';
import { MAIN, scratchFolder } from '../support/command.js';
import { bytesOf, transmit } from '../support/signals.js';

test.each([
  ['bentwave loopback --out both > both', 'named for two outputs'],
  ['bentwave ber --to both.cf32 --json --count 2 > both.cf32', 'named for two outputs'],
  ['bentwave ber --to wav:- --json --count 2 > both', 'standard output'],
  ['bentwave rx --from air.cf32 --record /dev/stdout | cat > both', 'named for two outputs'],
  ['bentwave tx air.cf32 --to /dev/stdout --json | cat > both', 'named for two outputs'],
  ['mkfifo out.sigmf; bentwave rx --from air.cf32 --record out.sigmf > both', 'archive must be a file'],
])('%s is refused', (line, cause) => {
  const { run, write } = scratchFolder();
  write('air.cf32', transmit(bytesOf(1)));
  const script = `bentwave() { "$NODE" "$MAIN" "$@"; }; ${line}; status=$?; cat both*; exit $status`;
  const env = { ...process.env, NODE: process.execPath, MAIN };
  expect(run('bash', ['-o', 'pipefail', '-c', script], { env })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});
