import asc from 'assemblyscript/asc';

const FLAGS = [
  '-O3 --converge --noAssert --enable simd --runtime stub --importMemory --bindings raw',
  // This keeps the functions' names, for profiles, and changes nothing else.
  '--debug',
  // 112 is about v128 in exports, which no kernel has; 201 is about 64-bit WebAssembly.
  '--disableWarning 112 --disableWarning 201',
].flatMap((flags) => flags.split(' '));

/**
 * Compiles the AssemblyScript kernels into the text of a TypeScript module. The binary is embedded, so that
 * the core needs no file system, and the compiler's own signatures become the `Kernels` interface.
 */
export async function compileKernels(entry) {
  const files = new Map();
  const { error, stderr } = await asc.main([entry, '--outFile', 'kernels.wasm', ...FLAGS], {
    writeFile: (name, contents) => void files.set(name, contents),
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  const signatures = [...files.get('kernels.d.ts').matchAll(/export function ((\w+).+;)/g)];
  return [
    `// Generated from ${entry} by \`npm run build\`.`,
    'export interface Kernels {',
    ...signatures.map((match) => `  ${match[1]}`),
    '}',
    "/** An instance's exports are a dictionary, which every call would have to search. A literal is not. */",
    'export function kernelsOf(exports: WebAssembly.Exports): Kernels {',
    `  return { ${signatures.map((match) => `${match[2]}: exports.${match[2]}`).join(', ')} } as Kernels;`,
    '}',
    `export const KERNELS_BASE64: string = '${Buffer.from(files.get('kernels.wasm')).toString('base64')}';`,
    '',
  ].join('\n');
}
