// Needs `script` from util-linux, which runs a command on a real pseudo-terminal.
import { expect, test } from 'vitest';
import { MAIN, scratchFolder } from '../support/command.js';

/** `$BENTWAVE` in the shell line is the command. Returns all that reached the terminal. */
function onTerminal({ run }, line) {
  const env = { ...process.env, SHELL: '/bin/sh', NODE: process.execPath, MAIN };
  return run('script', ['-qec', line.replaceAll('$BENTWAVE', '"$NODE" "$MAIN"'), '/dev/null'], { env })
    .stdout;
}

const SLOW_SILENCE = 'for i in 1 2 3 4 5 6; do sleep 0.3; head -c 8000 /dev/zero; done';

test('progress shows on a terminal, and is gone at the end', () => {
  const folder = scratchFolder();
  folder.bentwave('tx --to air.cf32', 'hello');
  const screen = onTerminal(folder, `(cat air.cf32; ${SLOW_SILENCE}) | $BENTWAVE rx --from - --out back`);
  expect(screen).toContain('1 frame received, 0 failed\r\x1b[KReceived 5 bytes');
});

test('received text is neither erased by progress nor able to steer the terminal', () => {
  const folder = scratchFolder();
  folder.bentwave('tx --to air.cf32', 'no \x1b[2Jnewline');
  const screen = onTerminal(folder, `(cat air.cf32; ${SLOW_SILENCE}) | $BENTWAVE rx --from -`);
  expect(screen).toContain('no \\u{1b}[2Jnewline\r\nReceived 14 bytes');
});

test('samples are not poured into a terminal', () => {
  expect(onTerminal(scratchFolder(), 'echo hello | $BENTWAVE tx --to -')).toContain(
    'would write samples to the terminal',
  );
});
