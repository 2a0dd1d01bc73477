// Where the result of a measurement goes: a table or JSON on standard output, and CSV and SVG files.
import type { Option } from 'commander';
import type { Input } from '../files/input.js';
import { Output } from '../files/output.js';
import { checkOutputs, inUse } from '../files/output-checks.js';
import { checkStandardOutput } from './command.js';
import { pathFlag } from './flags.js';
import { printJson, printResult } from './result.js';

export interface ReportFlags {
  csv?: string;
  svg?: string;
  json?: boolean;
  force?: boolean;
  profile?: string;
}

export interface Report {
  table(): string;
  json(): object;
  csv(): string;
  svg(): string;
}

export function reportFlags(): Option[] {
  return [
    pathFlag('--csv <file>', 'write the points as CSV; - is standard output'),
    pathFlag('--svg <file>', 'write a plot; - is standard output'),
  ];
}

/** Call it before the work starts, so that a long measurement cannot end with nowhere to go. */
export function checkReportFiles(
  { csv, svg, json, force, profile }: ReportFlags,
  inputs: readonly Input[] = [],
  otherOutputs: readonly string[] = [],
): void {
  checkStandardOutput(json && '--json', csv === '-' && '--csv -', svg === '-' && '--svg -');
  const named = [csv, svg, ...otherOutputs].filter((path) => path !== undefined);
  // Standard output always gets something, and may have been redirected to one of these files.
  checkOutputs(named.includes('-') ? named : ['-', ...named], [...inputs, ...inUse(profile)], force === true);
}

async function writeFile(path: string, contents: string): Promise<void> {
  if (path === '-') return printResult([contents]);
  const output = await Output.open(path);
  await output.write(contents);
  await output.close();
}

/** Standard output comes first, so that a full disk does not lose the figures. */
export async function writeReport({ csv, svg, json }: ReportFlags, report: Report): Promise<void> {
  if (json) await printJson(report.json());
  else if (csv !== '-' && svg !== '-') await printResult([report.table()]);
  if (csv) await writeFile(csv, report.csv());
  if (svg) await writeFile(svg, report.svg());
}
