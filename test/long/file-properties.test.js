import { testFileProperties } from '../support/file-properties.js';
import { runs } from '../support/seeded-runs.js';

testFileProperties({ ...runs(3000), seed: 2 });
