// Short names for four-lane float32 operations. The optimiser inlines them all.

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** The pseudo-maximum is one instruction on x86; the NaN-propagating one is eight. */
export function max(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

/** Node 20 takes three instructions for `f32x4.abs`, since it builds this mask anew each time. */
export function abs(a: v128): v128 {
  return v128.and(a, i32x4.splat(0x7fffffff));
}

export function evenLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

export function oddLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}

export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 1, 4, 5);
}

export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 3, 6, 7);
}

/** Lane i takes lane i xor 1. */
export function swapNeighbours(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 0, 3, 2);
}

/** Lane i takes lane i xor 2. */
export function swapHalves(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 3, 0, 1);
}

/** Swizzled by this, lane i takes lane i xor `shift`. */
export function laneShift(shift: u32): v128 {
  return v128.xor(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(<i8>(4 * shift)));
}

/** The four-point Walsh transform of the lanes. */
export function walshLanes(a: v128): v128 {
  const pairs = add(swapNeighbours(a), mul(a, f32x4(1, -1, 1, -1)));
  return add(swapHalves(pairs), mul(pairs, f32x4(1, 1, -1, -1)));
}

export function sumLanes(a: v128): f32 {
  const pairs = add(a, swapHalves(a));
  return f32x4.extract_lane(add(pairs, swapNeighbours(pairs)), 0);
}

export function maxLanes(a: v128): f32 {
  const pairs = max(a, swapHalves(a));
  return f32x4.extract_lane(max(pairs, swapNeighbours(pairs)), 0);
}

/** The real part of (aRe + j·aIm)(bRe + j·bIm). */
export function productRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return sub(mul(aRe, bRe), mul(aIm, bIm));
}

/** The imaginary part of the same product. */
export function productIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return add(mul(aRe, bIm), mul(aIm, bRe));
}

/** Lane 0 is the sum of a's lanes, lane 1 of b's, and so on. */
export function sumEach(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = add(lowHalves(a, b), highHalves(a, b));
  const cd = add(lowHalves(c, d), highHalves(c, d));
  return add(evenLanes(ab, cd), oddLanes(ab, cd));
}

/** Puts a number below 512 in the lowest bits of each value, so that a maximum carries its place with it. */
export function tagged(values: v128, tags: v128): v128 {
  return v128.or(i32x4.shl(i32x4.shr_u(values, 9), 9), tags);
}
