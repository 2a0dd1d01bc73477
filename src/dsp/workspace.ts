import { KERNELS_BASE64, type Kernels, kernelsOf } from './kernels.generated.js';

const PAGE_BYTES = 65536;
/** Enough for the kernels' scratch space and for an owner's small arrays. */
const BASE_BYTES = 4 * PAGE_BYTES;

let compiled: WebAssembly.Module | undefined;

function compileKernels(): WebAssembly.Module {
  const text = atob(KERNELS_BASE64);
  const bytes = new Uint8Array(text.length);
  // `Uint8Array.from` would take several milliseconds of every start.
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

/**
 * One instance of the SIMD kernels with its own memory. Kernels take an array's `byteOffset`. The memory
 * never grows, so arrays stay valid; pages that are never touched cost nothing.
 */
export class Workspace {
  readonly kernels: Kernels;
  private readonly memory: ArrayBuffer;
  private used: number;

  /** @param extraBytes room for arrays beyond the 200 kB that every workspace has */
  constructor(extraBytes = 0) {
    compiled ??= compileKernels();
    const pages = Math.ceil((BASE_BYTES + extraBytes) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.kernels = kernelsOf(new WebAssembly.Instance(compiled, { env: { memory } }).exports);
    this.memory = memory.buffer;
    this.used = this.kernels.heapBase();
  }

  /** Zeros of a length, or a copy of the values. */
  floats(contents: number | ArrayLike<number>): Float32Array {
    return this.allocate(Float32Array, contents);
  }

  doubles(contents: number | ArrayLike<number>): Float64Array {
    return this.allocate(Float64Array, contents);
  }

  integers(contents: number | ArrayLike<number>): Uint32Array {
    return this.allocate(Uint32Array, contents);
  }

  shorts(contents: number | ArrayLike<number>): Int16Array {
    return this.allocate(Int16Array, contents);
  }

  private allocate<View extends Float32Array | Float64Array | Uint32Array | Int16Array>(
    Type: new (memory: ArrayBuffer, offset: number, length: number) => View,
    contents: number | ArrayLike<number>,
  ): View {
    const offset = Math.ceil(this.used / 64) * 64;
    const view = new Type(this.memory, offset, typeof contents === 'number' ? contents : contents.length);
    if (typeof contents !== 'number') view.set(contents);
    this.used = offset + view.byteLength;
    return view;
  }
}
