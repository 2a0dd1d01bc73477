// docs/frame-format.md, "Transfers".

import { split } from './bits.js';
import { crc32 } from './crc.js';
import { buildFrame } from './frame.js';
import { CODES } from './header.js';
import { modulate } from './waveform.js';

/** `headerOverrides` replaces fields in every frame's header, before its check is computed. */
export function buildTransfer(link, data, headerOverrides = {}) {
  const payloads = data.length === 0 ? [data] : split(data, link.frameBytes);
  return payloads.map((payload, n) => {
    const header = {
      version: 1,
      code: CODES.indexOf(link.code),
      outer: link.parity,
      length: payload.length,
      transfer: crc32(payloads[0]) % 64,
      sequence: n === 0 ? 0 : 1 + ((n - 1) % 65535),
      last: n === payloads.length - 1 ? 1 : 0,
      ...headerOverrides,
    };
    return { header, payload, ...buildFrame(link, header, payload) };
  });
}

/** The transfer's bursts, with no silence between them. */
export function transmit(link, data, headerOverrides) {
  return buildTransfer(link, data, headerOverrides).flatMap(({ chips }) => modulate(link, chips));
}
