/** A run of frames that did not arrive. */
export interface Gap {
  /** Which transfer of the input, from 0. Null for frames that were heard but could not be placed in one. */
  transfer: number | null;
  firstSequence: number;
  /** Null when the end of the transfer was never seen, so the run has no known end. */
  lastSequence: number | null;
  /** Where the run starts in the sent data, and how long it is. Null when no header has shown the frame size. */
  byteOffset: number | null;
  byteCount: number | null;
}

export function describeGap(
  { transfer, firstSequence, lastSequence, byteOffset, byteCount }: Gap,
  unit = 'frame',
): string {
  if (transfer === null) return 'missing frames that were heard but whose headers could not be used';
  const which = transfer > 0 ? ` of transfer ${transfer + 1}` : '';
  if (lastSequence === null) {
    if (firstSequence === 0) return `missing every ${unit}${which}`;
    const bytes = byteOffset === null ? '' : ` (from byte ${byteOffset})`;
    return `missing ${unit} ${firstSequence} and any after it${which}${bytes}: the end of the transfer never came`;
  }
  const frames =
    lastSequence > firstSequence
      ? `${unit}s ${firstSequence} to ${lastSequence}`
      : `${unit} ${firstSequence}`;
  const known = byteOffset !== null && byteCount !== null && byteCount > 0;
  return `missing ${frames}${which}${known ? ` (bytes ${byteOffset} to ${byteOffset + byteCount - 1})` : ''}`;
}

/** Data was lost on the way. */
export class TransferError extends Error {
  override readonly name = 'TransferError';

  constructor(readonly gap: Gap) {
    super(describeGap(gap));
  }
}
