import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error('usage', JSON.stringify(process.resourceUsage())))`;

/** The prefix that holds a process, with all its threads, to one core. Empty where there is no `taskset`. */
export const ONE_CORE = spawnSync('taskset', ['-c', '0', 'true']).status === 0 ? ['taskset', '-c', '0'] : [];

/** Starts the real command. `done` gives its wall and CPU time from start to exit, its peak memory and its messages. */
export function startBentwave(args, { prefix = [], stdin = 'ignore', stdout = 'ignore' } = {}) {
  const [program, ...rest] = [...prefix, process.execPath, '--import', REPORT_USAGE, MAIN, ...args];
  const start = performance.now();
  const child = spawn(program, rest, { stdio: [stdin, stdout, 'pipe'] });
  const done = Promise.all([text(child.stderr), once(child, 'exit')]).then(([messages, [status]]) => {
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(/usage (\{.*\})/.exec(messages)?.[1] ?? '{}');
    return {
      seconds: (performance.now() - start) / 1000,
      cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
      megabytes: (maxRSS * 1024) / 1e6,
      messages,
      status,
    };
  });
  return { child, done };
}

/** Of this process, with all its threads. */
export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function expectStatus(result, status) {
  if (result.status !== status)
    throw new Error(`expected exit status ${status}, got ${result.status}: ${result.messages}`);
  return result;
}

export async function withFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'bentwave-bench-'));
  try {
    return await work((name) => join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
