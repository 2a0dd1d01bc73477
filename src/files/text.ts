import { InputError, printable } from '../errors.js';
import type { Input } from './input.js';

const MAX_LINE_CHARACTERS = 1 << 20;

/** Our text starts with an ASCII character, so without a byte-order mark a zero byte gives UTF-16 away. */
function decoderFor([first, second]: Uint8Array): TextDecoder {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder('utf-16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return new TextDecoder('utf-16be');
  return new TextDecoder('utf-8');
}

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return decoderFor(bytes).decode(bytes);
}

/** `what` names the file in a complaint. */
export function decodeJson(bytes: Uint8Array, what: string): unknown {
  try {
    return JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new InputError(`${what} is not JSON: ${printable((error as Error).message)}`);
  }
}

async function* textOf(input: Input): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let head = Buffer.alloc(0);
  for await (const chunk of input.chunks()) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
    } else {
      head = Buffer.concat([head, chunk]);
      if (head.length < 2) continue;
      decoder = decoderFor(head);
      yield decoder.decode(head, { stream: true });
    }
  }
  yield decoder ? decoder.decode() : decodeText(head);
}

export interface Line {
  /** From 1. */
  number: number;
  text: string;
}

/** The trimmed lines, in batches as they arrive, with any kind of line ending. */
export async function* linesOf(input: Input): AsyncGenerator<Line[]> {
  let number = 0;
  let rest = '';
  const numbered = (texts: string[]): Line[] =>
    texts.map((text) => ({ number: ++number, text: text.trim() }));
  for await (const text of textOf(input)) {
    // A carriage return at the very end may be the first half of CRLF.
    const texts = (rest + text).split(/\r\n|\n|\r(?!$)/);
    rest = texts.pop() ?? '';
    yield numbered(texts);
    if (rest.length > MAX_LINE_CHARACTERS) {
      throw new InputError(
        `line ${number + 1} of ${input.label} is longer than ${MAX_LINE_CHARACTERS} characters`,
      );
    }
  }
  yield numbered([rest]);
}
