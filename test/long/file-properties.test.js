import { testFileProperties } from '../support/file-properties.js';

testFileProperties({ seed: 2, numRuns: 5000 });
