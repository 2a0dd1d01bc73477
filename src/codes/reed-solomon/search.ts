import type { Correction } from './received-block.js';

/** In nats. A codeword with less evidence is not worth a check. */
export const LEAST_EVIDENCE = -7;

/** A seeded random search for the codewords near a block. */
export interface Search {
  /** So far, in units of about one product in a small field. */
  readonly work: number;
  trial(): Correction[];
}
