import { writeFileSync } from 'node:fs';
import { formatTable } from '../dist/src/cli/terminal.js';
import { plotSvg } from '../dist/src/report/plot.js';

/** Writes over the plot of that name in docs. */
export function writePlot(name, panels, caption) {
  writeFileSync(new URL(`../docs/${name}`, import.meta.url), plotSvg(panels, caption));
}

export function printTable(title, rows) {
  console.log(`\n${title}\n\n${formatTable(rows.map((row) => row.map(String)))}`);
}

export function printTarget(target, measured, met) {
  console.log(`${met ? 'met   ' : 'MISSED'}  ${target}: ${measured}`);
  if (!met) process.exitCode = 1;
}
