// Needs GNU tar. The schema test needs Debian's python3-jsonschema, and SIGMF_SCHEMA naming the published schema.
import { mkdirSync } from 'node:fs';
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

test.runIf(process.env.SIGMF_SCHEMA)('our metadata passes the published schema', () => {
  const { bentwave, run, write } = scratchFolder();
  const validate = (name) =>
    run('/usr/bin/python3', ['-m', 'jsonschema', '-i', name, process.env.SIGMF_SCHEMA]).status;
  bentwave('tx --to bare.sigmf-meta', DATA);
  bentwave('tx --to full.sigmf-meta --format cu8 --rate 2M --freq 915M --gain 3', DATA);
  write('wrong.sigmf-meta', '{"global": {}, "captures": [], "annotations": []}');
  expect(['bare', 'full', 'wrong'].map((stem) => validate(`${stem}.sigmf-meta`))).toEqual([0, 0, 1]);
});
