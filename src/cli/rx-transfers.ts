import type { Reassembler } from '../modem/reassembler.js';
import type { TransferSummary } from '../modem/transfer.js';
import { counted, grouped } from './numbers.js';

/** Standard error names this many transfers; the JSON result lists many more. */
const NAMED_TRANSFERS = 20;

function originOf({ transfer, kind, of }: TransferSummary): string | false {
  if (kind === 'rest') return `the rest of transfer ${(of ?? 0) + 1}, after others came between`;
  if (kind === 'alternating') return 'its frames alternated with those of an earlier one';
  return (
    kind === 'restart' && `transfer ${transfer} had broken off: the sender restarted, or its end was lost`
  );
}

function describeTransfer(summary: TransferSummary): string {
  const { transfer, outputOffset, bytes, whole, kind, sameAs } = summary;
  const notes = [
    bytes === 0 ? 'no data' : `bytes ${outputOffset} to ${outputOffset + bytes - 1} of the output`,
    kind !== 'rest' && (whole ? 'whole' : 'incomplete'),
    sameAs !== null && `the data of transfer ${sameAs + 1} sent again`,
    originOf(summary),
  ];
  return `Transfer ${transfer + 1}: ${notes.filter(Boolean).join('; ')}.`;
}

/** Which frames were repeats, where a sender restarted, and where each transfer lies in the output. */
export function describeTransfers({ transfers, repeatedFrames, summaries }: Reassembler): string[] {
  const named = summaries.slice(0, NAMED_TRANSFERS);
  const lines = transfers > 1 ? named.map(describeTransfer) : [];
  if (transfers > named.length) {
    lines.push(`${counted(transfers - named.length, 'more transfer')} followed; --json lists them.`);
  }
  for (const { transfer, restarts } of named.filter(({ restarts }) => restarts > 0)) {
    const which = transfers > 1 ? ` transfer ${transfer + 1}` : '';
    const times = restarts > 1 ? ` ${grouped(restarts)} times` : '';
    lines.push(`The sender restarted${which}${times} with the same data, which is in the output once.`);
  }
  if (repeatedFrames > 0) lines.push(`Dropped ${counted(repeatedFrames, 'repeated frame')}.`);
  return lines;
}
