// Words as lines of text, for every `codes` command that reads them.
import { InputError } from '../errors.js';
import { Input } from '../files/input.js';
import { linesOf } from '../files/text.js';
import { printResult } from './result.js';

/** What one word gives: an object in the JSON list, or else a line, which by default holds its values. */
export interface WordResult {
  fields: object;
  line?: string;
}

/** The cells of a row of numbers. An empty one between two commas is kept, so that it is refused. */
export function cellsOf(text: string): string[] {
  return text
    .replace(/\s+/g, ' ')
    .replace(/ ?[,;]$/, '')
    .split(/ ?[,;] ?| /);
}

/** Gives the results in batches as the lines come. Those before a bad line come out before its error. */
export async function* convertLines<Result>(
  path: string,
  convert: (text: string) => Result,
): AsyncGenerator<Result[]> {
  const input = await Input.open(path);
  for await (const lines of linesOf(input)) {
    const results: Result[] = [];
    for (const { number, text: line } of lines) {
      // Spreadsheets quote cells, and save an empty row as its separators.
      const text = line.replaceAll('"', '');
      if (/^[\s,;]*$/.test(text)) continue;
      try {
        results.push(convert(text));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        yield results;
        throw new InputError(`line ${number} of ${input.label}: ${error.message}`);
      }
    }
    yield results;
  }
}

type Batches = AsyncIterable<WordResult[]> | WordResult[][];

async function* asText(batches: Batches): AsyncGenerator<string> {
  for await (const results of batches) {
    yield results.map(({ fields, line = Object.values(fields).join(' ') }) => `${line}\n`).join('');
  }
}

/** A list that a bad line ends is still JSON. */
async function* asJson(batches: Batches): AsyncGenerator<string> {
  let [isOpen, count] = [false, 0];
  try {
    for await (const results of batches) {
      const items = results.map(({ fields }) => `${count++ > 0 ? ',' : ''}${JSON.stringify(fields)}`);
      yield `${isOpen ? '' : '['}${items.join('')}`;
      isOpen = true;
    }
  } catch (error) {
    if (isOpen) yield ']\n';
    throw error;
  }
  yield isOpen ? ']\n' : '[]\n';
}

export function printWords(batches: Batches, json: boolean | undefined): Promise<void> {
  return printResult(json ? asJson(batches) : asText(batches));
}
