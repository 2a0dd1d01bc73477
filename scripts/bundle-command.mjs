// Node takes longer to load the command's 170 modules, most of them zod's, than to receive 30 million samples.
// So the command is joined into a few files. The library, and the scripts of worker threads, stay as they are.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { rolldown } from 'rolldown';

const FOLDER = 'dist/command';
/** What every command loads. Any other package is loaded from its own place, when it is needed. */
const JOINED_PACKAGES = ['commander', 'crc-32', 'zod'];
/** These go into one file, with all that they import. */
const FIRST_NEEDED = /[\\/]cli[\\/](rx|tx)\.js$/;

/** A module that finds a file by its own address must still have the address that it had before. */
const keepAddresses = {
  name: 'keep-addresses',
  transform(code, path) {
    if (!code.includes('import.meta.url')) return null;
    const address = JSON.stringify(relative(FOLDER, path).replaceAll('\\', '/'));
    return code.replaceAll('import.meta.url', `new URL(${address}, import.meta.url)`);
  },
};

function licenceOf(name) {
  const folder = join('node_modules', name);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `==== ${name} ====\n\n${readFileSync(join(folder, file), 'utf8')}\n`;
}

/** Replaces the compiled module `main` by one that runs the same program from the joined files. */
export async function bundleCommand(main) {
  const bundle = await rolldown({
    input: resolve(main),
    platform: 'node',
    external: (id) => !id.startsWith('.') && !isAbsolute(id) && !JOINED_PACKAGES.includes(id),
    plugins: [keepAddresses],
  });
  await bundle.write({
    dir: FOLDER,
    entryFileNames: 'main.js',
    comments: false,
    codeSplitting: { groups: [{ name: 'modem', test: FIRST_NEEDED }] },
  });
  await bundle.close();
  writeFileSync(join(FOLDER, 'LICENSES.txt'), JOINED_PACKAGES.map(licenceOf).join('\n'));
  writeFileSync(main, "#!/usr/bin/env node\nimport '../../command/main.js';\n");
}
