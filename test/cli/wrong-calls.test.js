import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { textForTerminal } from '../../src/cli/terminal.js';
import { MAIN, scratchFolder } from '../support/command.js';

test.each([
  ['send', /unknown command 'send'.*loopback, tx, rx, monitor, .*, codes/],
  ['codes lst', /unknown command 'lst'.*list/],
  ['tx --too out.cf32', /unknown option '--too'.*--to, .*--code/],
  ['tx', /--to is required/],
  ['tx --to', /--to.*argument missing/],
  ['tx a b --to out.cf32', /too many arguments.*usage: tx \[file\] --to <sink>/],
  ['tx --to --force', /--to must be a file name or -, not '--force'/],
  ['rx --from - --frames --json', /--frames must be a file name/],
  ['tx --to out.sigmf.gz', /not supported/],
  ['tx --to out.cf32 --code bent-7', /--code must be one of bent-128, .*uncoded, not 'bent-7'/],
  ['tx --to out.cf32 --outer turbo', /--outer must be none/],
  ['tx --to out.cf32 --waveform qam', /--waveform must be one of gmsk, rrc, rect/],
  ['tx --to out.cf32 --frame-bytes 0', /--frame-bytes must be a whole number from 1 to 8191/],
  ['tx --to out.cf32 --gap -1', /--gap must be a whole number from 0/],
  ['tx --to out.cf32 --sps 0x10', /--sps must be a number from 2 to 200, not '0x10'/],
  ['tx --to out.cf32 --key 12345', /--key must be four hex digits/],
  ['tx --to out.cf32 --rate 2,4M', /--rate must be .*2\.4M/],
  [
    'tx --to out.cf32 --rate 1M --chip-rate 1M',
    /--rate over --chip-rate must be a number from 2 to 200, not 1/,
  ],
  ['tx --to out.cf32 --rate 1M --chip-rate 250k --sps 2', /--sps is 2, but --rate over --chip-rate is 4/],
  ['tx --to out.cf32 --format cs8', /--format is cs8, but the name 'out.cf32' means cf32/],
  ['tx --to out.wav --format cs8', /WAV cannot hold cs8/],
  ['tx --to - --json', /--json and --to - cannot share/],
  ['tx absent --to out.cf32', /cannot read 'absent': no such file/],
  ['tx . --to out.cf32', /cannot read '.': it is a folder/],
  ['rx --from unnamed.bin --out back', /add --format with one of cf32, cs16, cs8, cu8/],
  ['rx --from - --format f32', /--format must be one of cf32/],
  ['rx --from - --out - --json', /cannot share standard output/],
  ['loopback --ebn0 six --out back', /--ebn0 must be a number from -50 to 200, not 'six'/],
  ['loopback --seed 1.5', /--seed must be a whole number/],
  ['loopback --echo 3', /--echo must be CHIPS:AMPLITUDE/],
  ['loopback --code \x1b[2J', /not '\\u\{1b\}\[2J'/],
  ['codes encode bent-7', /must be one of bent-128/],
  ['codes show uncoded', /uncoded has no bent square/],
])('%j gets one line and exit status 2, and writes nothing', (line, message) => {
  const { bentwave, write, folder } = scratchFolder();
  write('unnamed.bin', 'samples');
  const { status, stdout, stderr } = bentwave(line);
  expect([status, stdout, readdirSync(folder)]).toEqual([2, '', ['unnamed.bin']]);
  expect(stderr).toMatch(/^bentwave: [^\n]+\n$/);
  expect(stderr).toMatch(message);
});

test('help and version succeed', () => {
  const { bentwave } = scratchFolder();
  expect(bentwave('--version')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
  });
  expect(bentwave('tx --help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('not encryption'),
  });
  expect(bentwave('')).toMatchObject({ status: 2, stderr: expect.stringContaining('Usage: bentwave') });
});

test('received text cannot steer a terminal', () => {
  expect(textForTerminal('κ\t\x1b[2Jok\r\nover\rwrite\x07')).toBe('κ\t\\u{1b}[2Jok\nover\\u{d}write\\u{7}');
});

test('help that nobody reads ends quietly', () => {
  const { run } = scratchFolder();
  expect(run('sh', ['-c', '"$0" "$1" sweep --help | true', process.execPath, MAIN]).stderr).toBe('');
});
