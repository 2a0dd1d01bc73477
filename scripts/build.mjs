// Makes any checkout runnable: installs the packages if they are missing, and compiles if a source changed.
import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const GENERATED = 'src/dsp/kernels.generated.ts';
const MAIN = 'dist/src/cli/main.js';
const PAGE = 'src/monitor/page';
const STAMP = 'dist/.sources';
// Tools print to standard error, so that `npm pack --json` and piped output stay clean.
const stdio = ['ignore', 2, 2];

function installIfMissing() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join('node_modules', name, 'package.json')))) return;
  console.error('Installing packages…');
  // The last three flags undo what an enclosing `npm install --global` or `npm pack --dry-run` passes down.
  const flags =
    '--include=dev --ignore-scripts --no-audit --no-fund --global=false --dry-run=false --prefix .';
  execSync(`npm ci ${flags}`, { stdio });
}

function fingerprint() {
  const sources = ['src', 'firmware-bridge', 'scripts']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => statSync(path).isFile() && !path.endsWith('.generated.ts'));
  const hash = createHash('sha256');
  for (const path of ['package.json', 'tsconfig.json', ...sources.sort()]) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

/** The bundler needs Node 20.19 and a native part. The command works without it. */
async function bundleIfPossible() {
  const bundler = await import('./bundle-command.mjs').catch((error) => {
    console.error(
      `The command will start more slowly, because its bundler cannot be loaded: ${error.message}`,
    );
  });
  await bundler?.bundleCommand(MAIN);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
try {
  installIfMissing();
  const sources = fingerprint();
  if (!existsSync(GENERATED) || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== sources) {
    console.error('Building…');
    const { compileKernels } = await import('./compile-kernels.mjs');
    writeFileSync(GENERATED, await compileKernels('src/dsp/kernels/index.ts'));
    rmSync('dist', { recursive: true, force: true });
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio });
    cpSync(PAGE, join('dist', PAGE), { recursive: true, filter: (path) => !path.endsWith('.ts') });
    await bundleIfPossible();
    chmodSync(MAIN, 0o755);
    writeFileSync(STAMP, sources);
  }
} catch (error) {
  console.error(`The build failed: ${error.message}`);
  process.exitCode = 1;
}
