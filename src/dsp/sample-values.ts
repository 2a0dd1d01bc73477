// Between floats and the bytes of a format, value by value.
// Typed arrays use the host's byte order, and every host that has WebAssembly SIMD in Node is little-endian.
import type { SampleLayout } from './sample-layout.js';
import { Workspace } from './workspace.js';

/** Values that a kernel converts at a time. */
const PIECE_VALUES = 4096;

function createConverter() {
  const workspace = new Workspace();
  const { buffer, byteOffset, byteLength } = workspace.integers(PIECE_VALUES / 2);
  const integers = new Uint8Array(buffer, byteOffset, byteLength);
  return { kernels: workspace.kernels, floats: workspace.floats(PIECE_VALUES), integers };
}

let converter: ReturnType<typeof createConverter> | undefined;

function fitsKernel({ kind, width }: SampleLayout): boolean {
  return width === 1 || (width === 2 && kind === 'signed');
}

function swapped(bytes: Uint8Array, width: number): Uint8Array {
  const result = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at += width) {
    for (let byte = 0; byte < width; byte++) result[at + byte] = bytes[at + width - 1 - byte];
  }
  return result;
}

function encodeByKernel(values: Float32Array, layout: SampleLayout, lowest: number): Uint8Array {
  converter ??= createConverter();
  const { kernels, floats, integers } = converter;
  const { width, zero, fullScale } = layout;
  const bytes = new Uint8Array(width * values.length);
  for (let at = 0; at < values.length; at += PIECE_VALUES) {
    const count = Math.min(PIECE_VALUES, values.length - at);
    floats.set(values.subarray(at, at + count));
    kernels.floatsToIntegers(integers.byteOffset, floats.byteOffset, count, width, fullScale, zero, lowest);
    bytes.set(integers.subarray(0, width * count), width * at);
  }
  return bytes;
}

function decodeByKernel(bytes: Uint8Array, { width, zero, fullScale }: SampleLayout): Float32Array {
  converter ??= createConverter();
  const { kernels, floats, integers } = converter;
  const values = new Float32Array(bytes.length / width);
  for (let at = 0; at < values.length; at += PIECE_VALUES) {
    const count = Math.min(PIECE_VALUES, values.length - at);
    integers.set(bytes.subarray(width * at, width * (at + count)));
    kernels.integersToFloats(floats.byteOffset, integers.byteOffset, count, width, fullScale, zero);
    values.set(floats.subarray(0, count), at);
  }
  return values;
}

function encodeWide(values: Float32Array, { width, zero, fullScale }: SampleLayout, lowest: number) {
  const bytes = new Uint8Array(width * values.length);
  for (let i = 0; i < values.length; i++) {
    const integer = Math.round(Math.max(lowest, Math.min(1, values[i] || 0)) * fullScale + zero);
    for (let byte = 0; byte < width; byte++) bytes[width * i + byte] = integer >> (8 * byte);
  }
  return bytes;
}

function decodeWide(bytes: Uint8Array, { kind, width, zero, fullScale }: SampleLayout): Float32Array {
  const values = new Float32Array(bytes.length / width);
  const spare = 32 - 8 * width;
  for (let i = 0; i < values.length; i++) {
    let top = 0;
    for (let byte = 0; byte < width; byte++) top = (top >>> 8) | (bytes[width * i + byte] << 24);
    values[i] = ((kind === 'signed' ? top >> spare : top >>> spare) - zero) / fullScale;
  }
  return values;
}

function encodeFloats(values: Float32Array, { width }: SampleLayout): Uint8Array {
  const { buffer, byteOffset, byteLength } = width === 4 ? values : new Float64Array(values);
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function decodeFloats(bytes: Uint8Array, { width }: SampleLayout): Float32Array {
  const { buffer, byteOffset } = bytes.byteOffset % width === 0 ? bytes : new Uint8Array(bytes);
  return width === 4
    ? new Float32Array(buffer, byteOffset, bytes.length / 4)
    : new Float32Array(new Float64Array(buffer, byteOffset, bytes.length / 8));
}

/** Integers saturate at `lowest` and at 1. For little-endian float32 the result shares the memory of `values`. */
export function encodeValues(values: Float32Array, layout: SampleLayout, lowest: number): Uint8Array {
  const encode = layout.kind === 'float' ? encodeFloats : fitsKernel(layout) ? encodeByKernel : encodeWide;
  const bytes = encode(values, layout, lowest);
  return layout.bigEndian ? swapped(bytes, layout.width) : bytes;
}

/** For little-endian float32 the result may share the memory of `bytes`. */
export function decodeValues(bytes: Uint8Array, layout: SampleLayout): Float32Array {
  const decode = layout.kind === 'float' ? decodeFloats : fitsKernel(layout) ? decodeByKernel : decodeWide;
  return decode(layout.bigEndian ? swapped(bytes, layout.width) : bytes, layout);
}
