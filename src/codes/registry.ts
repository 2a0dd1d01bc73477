import { oneOf } from '../options.js';
import { BentCode } from './bent/bent-code.js';
import { MaioranaCode } from './maiorana/maiorana-code.js';
import { QuadraticCode } from './quadratic/quadratic-code.js';
import { Uncoded } from './uncoded.js';
import type { WordCode } from './word-code.js';

/** An id goes on air in the header, so it never changes and is never used again. */
const CODES = {
  'bent-128': { id: 1, build: (): WordCode => new BentCode(128) },
  'bent-120': { id: 2, build: (): WordCode => new BentCode(120) },
  'bent-112': { id: 3, build: (): WordCode => new BentCode(112) },
  'bent-96': { id: 4, build: (): WordCode => new BentCode(96) },
  'bent-64': { id: 5, build: (): WordCode => new BentCode(64) },
  'mm-16': { id: 9, build: (): WordCode => new MaioranaCode() },
  'kerdock-120': { id: 6, build: (): WordCode => new QuadraticCode(120) },
  'dg-112': { id: 7, build: (): WordCode => new QuadraticCode(112) },
  'dg-96': { id: 8, build: (): WordCode => new QuadraticCode(96) },
  uncoded: { id: 0, build: (): WordCode => new Uncoded() },
};

export type CodeName = keyof typeof CODES;
export const CODE_NAMES = Object.keys(CODES) as CodeName[];
export const DEFAULT_CODE: CodeName = 'bent-128';
export const codeNameSchema = oneOf(CODE_NAMES);

// A code keeps nothing from one call to the next, so one instance serves everyone.
const built: Partial<Record<CodeName, WordCode>> = {};

export function codeNamed(name: CodeName): WordCode {
  built[name] ??= CODES[name].build();
  return built[name];
}

export function idOfCode(name: CodeName): number {
  return CODES[name].id;
}

export function nameOfCode(id: number): CodeName | undefined {
  return CODE_NAMES.find((name) => CODES[name].id === id);
}
