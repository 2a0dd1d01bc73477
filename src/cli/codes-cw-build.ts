import type { Command } from 'commander';
import type { ConstantWeightCode } from '../codes/constant-weight/code.js';
import { type Verification, verify } from '../codes/constant-weight/verify.js';
import {
  type CodeFlags,
  codeNamedBy,
  constructionArgument,
  examples,
  fieldsOf,
  parameterFlags,
  patternFlag,
  remarksOn,
  shiftsText,
  titleOf,
} from './codes-cw-code.js';
import { EXIT, StrictCommand } from './command.js';
import { jsonFlag } from './flags.js';
import { grouped } from './numbers.js';
import { printJson, printResult } from './result.js';
import { formatTable, showProgress } from './terminal.js';

function report(code: ConstantWeightCode, found: Verification): string[] {
  const shown = (value?: number): string => (value === undefined ? '-' : grouped(value));
  const promised = `≥ ${grouped(code.cyclicDistance)}`;
  const table = formatTable([
    ['', 'design', 'enumerated'],
    ['weight', grouped(code.weight), found.weights?.map(grouped).join(' ') ?? '-'],
    ['distance', promised, shown(found.distance)],
    ['cyclic distance', promised, shown(found.cyclicDistance)],
  ]);
  const lines = [
    titleOf(code),
    ...remarksOn(code),
    '',
    table,
    `The cyclic distance covers ${shiftsText(code)}.`,
  ];
  if (found.closed) lines.push('Each such shift of a word is a word.');
  const unverified = found.weights ? 'The distances are' : 'All figures are';
  if (found.refusal) lines.push(`${unverified} the design's alone.`, `The enumeration is ${found.refusal}.`);
  if (!found.agrees) lines.push('The enumeration contradicts the design.');
  return lines.map((line) => `${line}\n`);
}

function build(name: string, flags: CodeFlags & { json?: boolean }): Promise<void> {
  const code = codeNamedBy(name, flags);
  const found = verify(code, (done, total) => showProgress(done, total, () => 'comparing words'));
  if (!found.agrees) process.exitCode = EXIT.lost;
  if (!flags.json) return printResult(report(code, found));
  const { weights = null, distance = null, cyclicDistance = null, closed = null, refusal = null } = found;
  return printJson({
    ...fieldsOf(code),
    enumerated: { weights, distance, cyclicDistance, closed },
    verified: found.agrees && refusal === null,
    refusal,
  });
}

export function buildCommand(): Command {
  return new StrictCommand('build')
    .description('Build any construction, and verify its weight and distances by enumeration.')
    .addOptions([...parameterFlags(), patternFlag(), jsonFlag()])
    .addArgument(constructionArgument())
    .addHelpText('after', examples('build V --p 13 --n 12 --k 4', 'build golay-ternary'))
    .action(build);
}
