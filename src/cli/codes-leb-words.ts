// `codes leb encode` and `codes leb decode`.
import type { Command } from 'commander';
import { type BlockCode, dimensionOf } from '../codes/error-block/code.js';
import { CosetTable } from '../codes/error-block/cosets.js';
import { Encoder } from '../codes/error-block/encoder.js';
import { MeggittDecoder } from '../codes/error-block/meggitt.js';
import { lengthOf } from '../codes/error-block/partition.js';
import { differingBlocks, formatWord, parseWord } from '../codes/error-block/words.js';
import { InputError } from '../errors.js';
import { oneOf } from '../options.js';
import { CODE_HELP, convertWords, lebCommand, PIPED_EXAMPLE, readCode } from './codes-leb-common.js';
import { EXIT } from './command.js';
import { flag } from './flags.js';
import { printWords, type WordResult } from './word-lines.js';

const METHODS = ['syndrome', 'meggitt'] as const;

interface WordFlags {
  method?: (typeof METHODS)[number];
  json?: boolean;
}

function codeFor(path: string, texts: readonly string[]): Promise<BlockCode> {
  if (path !== '-' || texts.length > 0) return readCode(path);
  throw new InputError(
    'the code and the words cannot share standard input; name a file, or give the words as arguments',
  );
}

async function encode(path: string, texts: string[], flags: WordFlags): Promise<void> {
  const code = await codeFor(path, texts);
  const [q, k, encoder] = [code.field.size, dimensionOf(code), new Encoder(code)];
  const convert = (text: string): WordResult => {
    const codeword = encoder.encode(parseWord(q, k, text));
    return { line: formatWord(q, code.type, codeword), fields: { codeword } };
  };
  return printWords(convertWords(texts, convert), flags.json);
}

async function decode(path: string, texts: string[], flags: WordFlags): Promise<void> {
  const code = await codeFor(path, texts);
  const [q, n, encoder] = [code.field.size, lengthOf(code.type), new Encoder(code)];
  const decoder = flags.method === 'meggitt' ? new MeggittDecoder(code) : new CosetTable(code);
  const convert = (text: string): WordResult => {
    const word = parseWord(q, n, text);
    const codeword = decoder.decode(word);
    if (!codeword) {
      process.exitCode = EXIT.lost;
      const fields = { codeword: null, message: null, errorBlocks: null, withinRadius: false };
      return { line: `no codeword within distance ${decoder.radius}`, fields };
    }
    const [message, errorBlocks] = [encoder.messageOf(codeword), differingBlocks(code.type, word, codeword)];
    const withinRadius = errorBlocks.length <= decoder.radius;
    const columns = [
      formatWord(q, code.type, codeword),
      formatWord(q, [message.length], message) || '-',
      errorBlocks.join() || '-',
      ...(withinRadius ? [] : ['beyond the packing radius']),
    ];
    return { line: columns.join(' '), fields: { codeword, message, errorBlocks, withinRadius } };
  };
  return printWords(convertWords(texts, convert), flags.json);
}

export function wordCommands(): Command[] {
  const wordsHelp = 'without any, one a line from standard input';
  return [
    lebCommand('encode', 'Turn messages of k symbols into codewords.', PIPED_EXAMPLE, 'encode - 101101')
      .argument('<code>', CODE_HELP)
      .argument('[messages...]', wordsHelp)
      .action(encode),
    lebCommand(
      'decode',
      'Correct words; print CODEWORD MESSAGE BLOCKS-CHANGED.',
      PIPED_EXAMPLE,
      "decode - '00|00|11|00|00'",
    )
      .argument('<code>', CODE_HELP)
      .argument('[words...]', wordsHelp)
      .addOption(
        flag(
          '--method <name>',
          'syndrome, or meggitt for a constacyclic code (default syndrome)',
          oneOf(METHODS),
        ),
      )
      .action(decode),
  ];
}
