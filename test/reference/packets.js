// docs/frame-format.md, "Packets".

import { range, split } from './bits.js';
import { crc32 } from './crc.js';
import { buildFrame } from './frame.js';
import { buildTransfer } from './transmitter.js';

const bigEndian = (value, bytes) => range(bytes).map((i) => (value >>> (8 * (bytes - 1 - i))) & 0xff);

function times(a, b) {
  if (b === 0) return 0;
  const doubled = a & 0x80 ? (a << 1) ^ 0x11d : a << 1;
  return (b & 1 ? a : 0) ^ times(doubled, b >> 1);
}

const over = (a, b) => range(256).find((quotient) => times(quotient, b) === a);

/** Neville's scheme, for the polynomial with `values` at 0, 1, 2 and so on. */
function valueAt(values, x) {
  let row = values;
  for (let span = 1; span < values.length; span++) {
    row = row
      .slice(1)
      .map((next, i) => over(times(x ^ i, next) ^ times(x ^ (i + span), row[i]), i ^ (i + span)));
  }
  return row[0];
}

/** The frames of one user's transfer, each with the chip at which it starts, counted from slot 0. */
export function buildPackets(link, { user, slots, length, sigma, isAligned }, data) {
  const shardBytes = link.frameBytes - 6;
  const room = sigma * shardBytes - 7;
  return buildTransfer({ ...link, frameBytes: room }, data).flatMap(({ header, payload: message }, m) => {
    const block = [...bigEndian(message.length, 3), ...message, ...range(room - message.length).fill(0)];
    const shards = split([...block, ...bigEndian(crc32(block), 4)], shardBytes);
    return slots.map((slot, i) => {
      const shard = range(shardBytes).map((b) =>
        valueAt(
          shards.map((bytes) => bytes[b]),
          i,
        ),
      );
      const payload = [1, ...bigEndian(user, 3), i, sigma - 1, ...shard];
      const { chips } = buildFrame(link, { ...header, version: 0, length: payload.length }, payload);
      const g = isAligned ? 0 : Math.min(0.5, 25e-6 * length);
      const slotChips = 256 * Math.ceil((chips.length / 256 + 1) / (1 - g));
      return { chips, startChip: (m * length + slot) * slotChips };
    });
  });
}
