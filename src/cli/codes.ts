import type { Command } from 'commander';
import { spectralClasses } from '../codes/bent/spectral-classes.js';
import { createCode } from '../codes/create-code.js';
import { packingRadius } from '../codes/packing-radius.js';
import { CODE_NAMES, codeNamed } from '../codes/registry.js';
import { constantWeightCommand } from './codes-cw.js';
import { errorBlockCommand } from './codes-leb.js';
import { quasiCyclicCommand } from './codes-qc.js';
import { keyToHex, showCommand } from './codes-show.js';
import { decodeCommand, encodeCommand } from './codes-words.js';
import { StrictCommand } from './command.js';
import { jsonFlag } from './flags.js';
import { grouped } from './numbers.js';
import { printJson, printResult } from './result.js';
import { formatTable } from './terminal.js';

function list({ json }: { json?: boolean }): Promise<void> {
  const codes = CODE_NAMES.filter((name) => codeNamed(name).constantAmplitude).map((name) =>
    createCode(name),
  );
  if (json)
    return printJson(
      codes.map(({ name, words, bits, distance }) => ({ name, words: String(words), bits, distance })),
    );
  const rows = codes.map(({ name, words, bits, distance }) => [
    name,
    grouped(words),
    bits.toFixed(2),
    String(distance),
    String(packingRadius(distance)),
  ]);
  return printResult([
    formatTable([['code', 'words', 'bits', 'distance', 'corrects'], ...rows]),
    '\nA word has 256 chips, all ±1, so κ = 1. The baseline `uncoded` has 256 bits a word and no constant amplitude.\n',
  ]);
}

function classes({ json }: { json?: boolean }): Promise<void> {
  const all = spectralClasses().map((entry) => ({ ...entry, firstKey: keyToHex(entry.firstKey) }));
  if (json) return printJson(all);
  const rows = all.map((entry) => [
    `${entry.number}  ${entry.structure}`,
    ...[entry.keys, entry.positionStructures, entry.signCodings].map(grouped),
    entry.firstKey,
  ]);
  return printResult([
    formatTable([['class', 'keys', 'position structures', 'sign codings', 'first key'], ...rows]),
  ]);
}

export function codesCommand(): Command {
  const command = (name: string, description: string): Command =>
    new StrictCommand(name).description(description).addOption(jsonFlag());
  return new StrictCommand('codes')
    .description('List, show, encode and decode the C-codes, and work with the companion codes.')
    .addCommand(command('list', 'List the C-codes.').action(list))
    .addCommand(command('classes', 'List the eight spectral classes of keys.').action(classes))
    .addCommand(showCommand())
    .addCommand(encodeCommand())
    .addCommand(decodeCommand())
    .addCommand(constantWeightCommand())
    .addCommand(quasiCyclicCommand())
    .addCommand(errorBlockCommand());
}
