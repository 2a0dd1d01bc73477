// Needs GNU tar. The schema test needs Debian's python3-jsonschema, and SIGMF_SCHEMA naming the published schema.
import { copyFileSync, linkSync, mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { bytesOf } from '../support/signals.js';

const DATA = Buffer.from(bytesOf(100));

test('GNU tar unpacks our archive', () => {
  const { bentwave, run } = scratchFolder();
  bentwave('tx --to air.sigmf', DATA);
  expect(run('tar', ['xf', 'air.sigmf'])).toMatchObject({ status: 0, stderr: '' });
  expect(bentwave('rx --from air/air.sigmf-meta')).toMatchObject({ status: 0, bytes: DATA });
});

test.each(['gnu', 'posix'])("we read GNU tar's %s archive, with long names and the data first", (format) => {
  const { bentwave, run, path } = scratchFolder();
  const stem = `folder/${'long'.repeat(40)}`;
  mkdirSync(path('folder'));
  bentwave(`tx --to ${stem}.sigmf-meta --waveform rrc`, DATA);
  run('tar', [
    'cf',
    'air.sigmf',
    `--format=${format}`,
    '--no-recursion',
    'folder',
    `${stem}.sigmf-data`,
    `${stem}.sigmf-meta`,
  ]);
  expect(bentwave('rx --from air.sigmf')).toMatchObject({ status: 0, bytes: DATA });
});

test('GNU tar and Python find every annotation of a long recording', () => {
  const { bentwave, run, read } = scratchFolder();
  bentwave('tx --to air.sigmf --format cs8 --frame-bytes 1', bytesOf(400));
  expect(run('tar', ['xf', 'air.sigmf'])).toMatchObject({ status: 0, stderr: '' });
  expect(JSON.parse(read('air/air.sigmf-meta')).annotations).toHaveLength(400);
  const script = `import json, tarfile
print(len(json.load(tarfile.open('air.sigmf').extractfile('air/air.sigmf-meta'))['annotations']))`;
  expect(run('/usr/bin/python3', ['-c', script]).stdout).toBe('400\n');
});

test.each(['gnu', 'posix', 'ustar'])(
  "we follow the links in GNU tar's %s archive of several recordings",
  (format) => {
    const { bentwave, run, path } = scratchFolder();
    const folder = 'deep/'.repeat(format === 'ustar' ? 1 : 30);
    mkdirSync(path(folder), { recursive: true });
    bentwave(`tx --to ${folder}first.sigmf-meta`, DATA);
    for (const [stem, makeLink] of [
      ['hard', linkSync],
      ['soft', symlinkSync],
    ]) {
      copyFileSync(path(`${folder}first.sigmf-meta`), path(`${stem}.sigmf-meta`));
      const target = `${folder}first.sigmf-data`;
      makeLink(stem === 'hard' ? path(target) : target, path(`${stem}.sigmf-data`));
    }
    run('sh', ['-c', `tar cf air.sigmf --format=${format} ./deep ./hard.* ./soft.*`]);
    for (const name of ['first', 'hard', 'soft']) {
      expect(bentwave(`rx --from air.sigmf#recording=${name}`)).toMatchObject({ status: 0, bytes: DATA });
    }
  },
);

test.runIf(process.env.SIGMF_SCHEMA)('our metadata passes the published schema', () => {
  const { bentwave, run, write } = scratchFolder();
  const validate = (name) =>
    run('/usr/bin/python3', ['-m', 'jsonschema', '-i', `${name}.sigmf-meta`, process.env.SIGMF_SCHEMA])
      .status;
  bentwave('tx --to bare.sigmf-meta', DATA);
  bentwave('tx --to full.sigmf-meta --format cu8 --rate 2M --freq 915M --gain 3 --frame-bytes 20', DATA);
  bentwave('tx --to real.sigmf-meta --format rs32_be --rate 44.1k --chip-rate 8k --offset 12k', DATA);
  bentwave('tx --to edge.sigmf-meta --rate 1000G --freq 1000G', DATA);
  bentwave('rx --from full --record heard.sigmf');
  bentwave('rx --from - --record nothing.sigmf-meta');
  run('tar', ['xf', 'heard.sigmf']);
  write('wrong.sigmf-meta', '{"global": {}, "captures": [], "annotations": []}');
  const ours = ['bare', 'full', 'real', 'edge', 'heard/heard', 'nothing'];
  expect([...ours, 'wrong'].map(validate)).toEqual([...ours.map(() => 0), 1]);
});
