import { testFileProperties } from '../support/file-properties.js';

testFileProperties({ seed: 1, numRuns: 100 });
