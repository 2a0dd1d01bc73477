import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/command.js';

test.each([
  ['streams.mjs', /Hello over the air/],
  ['blocks.mjs', /frame 1: "the air", \d+ chips corrected/],
  ['companions.mjs', /user 2 sends in slots [\d ]+\n.*110100111010\n.*block 0/],
  ['one-word.mjs', /word 423, by a margin of/],
])('%s runs', (name, output) => {
  expect(scratchFolder().run(process.execPath, [join(ROOT, 'examples', name)])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(output),
  });
});
