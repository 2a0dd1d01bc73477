// Refuses, before any file is opened for writing, every output that would destroy something.
import {
  accessSync,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, quote } from '../errors.js';
import { isSameFile } from './input.js';
import { causeOf } from './system-error.js';

/** A file that is being read. */
interface InUse {
  readonly stats: Stats;
}

export function outputLabel(path: string): string {
  return path === '-' ? 'standard output' : quote(path);
}

/** Where a new file would appear. Writing follows a link even if nothing is at its end. */
function placeOf(path: string): string {
  const folder = realpathSync.native(dirname(path));
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? placeOf(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
}

/** What writing to `path` would replace, and a name for it that links cannot disguise. */
function inspect(path: string): { stats?: Stats; identity: string } {
  try {
    const stats = path === '-' ? fstatSync(1) : statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error('it is a folder');
    const identity = stats ? `${stats.dev}:${stats.ino}` : placeOf(path);
    if (path !== '-') accessSync(stats ? path : dirname(identity), constants.W_OK);
    return { stats, identity };
  } catch (error) {
    throw new InputError(`cannot write ${outputLabel(path)}: ${causeOf(error)}`);
  }
}

/** For a file that was read in full and closed, such as a profile. */
export function inUse(path: string | undefined): InUse[] {
  try {
    return path === undefined ? [] : [{ stats: path === '-' ? fstatSync(0) : statSync(path) }];
  } catch {
    // Whoever reads it says why that fails.
    return [];
  }
}

export function checkOutputs(paths: readonly string[], inputs: readonly InUse[], force: boolean): void {
  const taken = new Set<string>();
  for (const path of paths) {
    const { stats, identity } = inspect(path);
    const label = outputLabel(path);
    const holdsData = stats?.isFile() || stats?.isBlockDevice();
    // A terminal or a socket has two directions, and may well be both.
    if (stats && (holdsData || stats.isFIFO()) && inputs.some((input) => isSameFile(input.stats, stats))) {
      throw new InputError(`${label} is also the input; name another output`);
    }
    if (stats?.isCharacterDevice()) continue;
    if (taken.has(identity))
      throw new InputError(`${label} is named for two outputs; give each its own file`);
    taken.add(identity);
    if (path !== '-' && stats && holdsData && (stats.size > 0 || stats.isBlockDevice()) && !force) {
      throw new InputError(`${label} exists; add --force to replace it`);
    }
  }
}
