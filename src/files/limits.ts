// docs/sample-files.md lists these. They bound the time and memory that any file can cost before its first sample.

/** SigMF metadata up to its annotations, a collection, a WAV header on a pipe, or all the names in an archive. */
export const MAX_METADATA_BYTES = 16 << 20;
export const METADATA_LIMIT = `the limit of ${MAX_METADATA_BYTES >> 20} MiB`;
/** The captures of a recording, the recordings of a collection, or the members of an archive. */
export const MAX_ENTRIES = 100_000;
/** Objects and lists in metadata. Each can be one byte of text, and takes some fifty in memory. */
export const MAX_CONTAINERS = 1_000_000;
export const MAX_WAV_CHUNKS = 1000;
export const MAX_CHANNELS = 65_535;
/** For rates and frequencies, as in the SigMF schema. */
export const MAX_HERTZ = 1e12;
