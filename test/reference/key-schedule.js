// docs/frame-format.md, "Key schedule".

const uint32 = (x) => BigInt.asUintN(32, x);

function mix(input) {
  let x = uint32(input);
  x ^= x >> 16n;
  x = uint32(x * 0x85ebca6bn);
  x ^= x >> 13n;
  x = uint32(x * 0xc2b2ae35n);
  return x ^ (x >> 16n);
}

export function frameKey({ key, keySchedule }, sequenceField) {
  if (keySchedule === undefined) return key;
  return key ^ Number(mix(mix(BigInt(keySchedule)) + BigInt(sequenceField + 1) * 0x9e3779b9n) >> 16n);
}
