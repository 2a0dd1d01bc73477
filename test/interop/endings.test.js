// However writing ends, what was written opens, here and in other programs. Needs sox, GNU tar and `unshare -rm`.
import { mkdirSync, statSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { MAIN, scratchFolder } from '../support/command.js';
import { bytesOf, transmit } from '../support/signals.js';

const ENDLESS = Buffer.from(bytesOf(1e6));
const DATA = ENDLESS.subarray(0, 2000);
const SENDING = '--frame-bytes 16';
const AIR = Buffer.from(transmit(DATA.subarray(0, 400), { frameBytes: 16 }).buffer);

/** Runs `script` in a shell where `bentwave` is the command. */
function shell({ run }, script, prefix = []) {
  const [program, ...args] = [...prefix, 'sh', '-c', `bentwave() { "$0" '${MAIN}' "$@"; }; ${script}`];
  return run(program, [...args, process.execPath]);
}

/** The folder `disk` holds 1,500 KiB while `line` runs. What it then holds is copied out. */
function onSmallDisk(folder, line) {
  mkdirSync(folder.path('disk'));
  const script = `mount -t tmpfs -o size=1500k none disk && ${line}; status=$?; cp disk/* .; exit $status`;
  return shell(folder, script, ['unshare', '-rm']);
}

function expectToOpen({ bentwave, run, read }, name) {
  const { status, bytes, stderr } = bentwave(`rx --from ${name}`);
  expect([status, bytes]).toEqual([1, ENDLESS.subarray(0, bytes.length)]);
  expect(bytes.length).toBeGreaterThanOrEqual(32);
  const quiet = { status: 0, stderr: '' };
  if (name.endsWith('.wav')) expect(run('sox', [name, '-n'])).toMatchObject(quiet);
  if (name.endsWith('.sigmf')) expect(run('tar', ['xf', name, '--strip-components=1'])).toMatchObject(quiet);
  if (name.includes('.sigmf'))
    expect(JSON.parse(read('out.sigmf-meta')).annotations.length).toBeGreaterThan(1);
  return stderr;
}

describe.each(['out.cs16', 'out.wav', 'out.sigmf-meta', 'out.sigmf'])('%s', (name) => {
  test.each([`tx data ${SENDING} --to`, 'rx --from air.cf32 --out back --record'])(
    'after a full disk in %s',
    (line) => {
      const folder = scratchFolder();
      folder.write('data', DATA);
      folder.write('air.cf32', AIR);
      const { status, stderr } = onSmallDisk(folder, `bentwave ${line} disk/${name}`);
      expect([status, stderr.split('\n').at(-2)]).toEqual([
        1,
        expect.stringMatching(/^bentwave: .*no space left/),
      ]);
      expect(expectToOpen(folder, name)).not.toMatch(/cut short|its header says|damaged at/);
      if (line.startsWith('rx')) expect(folder.read('back').subarray(0, 32)).toEqual(DATA.subarray(0, 32));
    },
  );

  test.each([
    ['SIGINT', 1],
    ['SIGKILL', null],
  ])('after %s', async (signal, status) => {
    for (const [line, input] of [
      [`tx ${SENDING} --to`, ENDLESS],
      ['rx --from - --record', AIR.subarray(0, -300_000)],
    ]) {
      const folder = scratchFolder();
      const run = folder.start(`${line} ${name}`, null);
      run.child.stdin.write(input);
      const samples = folder.path(name.replace('meta', 'data'));
      await vi.waitUntil(() => statSync(samples, { throwIfNoEntry: false })?.size > 1e6, {
        timeout: 60_000,
        interval: 1,
      });
      run.child.kill(signal);
      expect((await run).status).toBe(status);
      expectToOpen(folder, name);
    }
  });
});

test('a recording is whole when the reader of the data goes away', () => {
  const folder = scratchFolder();
  folder.write('air.cf32', AIR);
  const feed =
    'head -c 1500000 air.cf32; while [ ! -e gone ]; do sleep 0.05; done; tail -c +1500001 air.cf32';
  const line = `(${feed}) | (bentwave rx --from - --record out.sigmf; echo $? >status) | (head -c 1; exec <&-; touch gone)`;
  expect(shell(folder, line).stderr).toContain('its reader has closed the pipe');
  expect(String(folder.read('status'))).toBe('1\n');
  expectToOpen(folder, 'out.sigmf');
});

test.each([
  'tx data --to - >disk/out',
  'rx --from air.cf32 >disk/out',
  'rx --from air.cf32 --out back --frames disk/out',
  'loopback data --out disk/out',
  'papr --from air.cf32 --svg disk/out',
  'ber --to disk/out.wav --count 3',
  'sweep --ebn0 0:0:1 --level word --csv disk/out',
  'codes show bent-128 >disk/out',
])('%s names a full disk', (line) => {
  const folder = scratchFolder();
  folder.write('data', DATA);
  folder.write('air.cf32', AIR);
  const { status, stderr } = onSmallDisk(folder, `head -c 1500k /dev/zero >disk/filler; bentwave ${line}`);
  expect([status, stderr.split('\n').at(-2)]).toEqual([
    1,
    expect.stringMatching(/^bentwave: .*no space left/),
  ]);
});

test('a short last write to a redirected standard output is no success', () => {
  const folder = scratchFolder();
  folder.write('air.cf32', transmit(DATA, { frameBytes: 2000 }));
  const { status, stderr } = shell(folder, 'ulimit -f 1; bentwave rx --from air.cf32 >out');
  expect([status, stderr]).toEqual([1, 'bentwave: cannot write standard output: file too large\n']);
});

test.each([
  'tx --to data --force <data',
  'tx data --to - >>data',
  'tx data --to new.cf32 --json >>data',
  'rx --from - --out air.sigmf-data --force <air.sigmf-data',
  'rx --from air >>air.sigmf-meta',
  'rx --from air.sigmf-data --record air.sigmf-meta --force',
  'rx --from air --record new.wav --frames air.sigmf-meta --force',
  'rx --from air --profile data --out data --force',
  'papr --from air >>air.sigmf-data',
  'ber --from air --csv air.sigmf-meta --force',
  'loopback - --frames data --force <data',
  'codes encode bent-128 <data >>data',
])('%s is refused, and changes nothing', (line) => {
  const folder = scratchFolder();
  folder.write('data', '1\n');
  folder.bentwave('tx data --to air.sigmf-meta');
  const contents = () => shell(folder, 'cksum *').stdout;
  const before = contents();
  expect(shell(folder, `bentwave ${line}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is also the input'),
  });
  expect(contents()).toBe(before);
});

test.each([
  'rx --from air.cf32 --out new --json >new',
  'rx --from air.cf32 --record new.wav >new.wav',
  'papr --from air.cf32 --csv new >new',
])('%s is refused, since one output would overwrite the other', (line) => {
  const folder = scratchFolder();
  folder.write('air.cf32', AIR);
  expect(shell(folder, `bentwave ${line}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('two outputs'),
  });
});
