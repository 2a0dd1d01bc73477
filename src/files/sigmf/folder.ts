// Where the files of a recording lie: a folder on disk, or one inside an archive.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, quote } from '../../errors.js';
import { type Extent, Input } from '../input.js';

export const ENDINGS = {
  metadata: '.sigmf-meta',
  data: '.sigmf-data',
  collection: '.sigmf-collection',
  archive: '.sigmf',
};

/** A file, or a member of an archive. */
export interface Part {
  label: string;
  file: Input;
  extent?: Extent;
}

export interface Folder {
  has(name: string): boolean;
  names(): string[];
  open(name: string): Promise<Part>;
  /** For a name that a file gave, and not the user: it must not lead out of the folder. */
  openInside(name: string): Promise<Part>;
}

/** What comes before `ending`, in whatever letter case that is. */
export function stemOf(name: string, ending: string): string | undefined {
  return name.slice(-ending.length).toLowerCase() === ending ? name.slice(0, -ending.length) : undefined;
}

/** The name with that ending in any letter case. */
export function findName(folder: Folder, stem: string, ending: string): string | undefined {
  if (folder.has(stem + ending)) return stem + ending;
  return folder.names().find((name) => stemOf(name, ending.toLowerCase()) === stem);
}

/** `field` of the file `label` gave the name. */
export function checkPlainName(name: string, field: string, label: string): void {
  if (/^\.{0,2}$|[/\\\0]|^[a-z]:/i.test(name)) {
    throw new InputError(`in ${label}, ${field} must name a file in the same folder, not ${quote(name)}`);
  }
}

export function leadsOutside(label: string): InputError {
  return new InputError(`${label} is a link that leads outside its folder, and is not followed`);
}

export function diskFolder(folder: string): Folder {
  // Not `join`, which would resolve `..` without following the links before it.
  const pathOf = (name: string): string => (folder === '.' && name !== '-' ? name : `${folder}/${name}`);
  const open = async (name: string): Promise<Part> => {
    const file = await Input.open(pathOf(name));
    return { label: file.label, file };
  };
  return {
    open,
    has: (name) => existsSync(pathOf(name)),
    names() {
      try {
        return readdirSync(folder);
      } catch {
        // A folder may let its files be opened, but not listed.
        return [];
      }
    },
    async openInside(name) {
      const path = pathOf(name);
      if (!existsSync(path)) return open(name);
      const inside = join(realpathSync.native(folder), '/');
      if (!join(dirname(realpathSync.native(path)), '/').startsWith(inside)) throw leadsOutside(quote(path));
      if (!statSync(path).isFile()) throw new InputError(`cannot read ${quote(path)}: it is no plain file`);
      return open(name);
    },
  };
}
