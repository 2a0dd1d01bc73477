// Adds up the exit statuses and vitest reports that .ci/run leaves in a folder.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.argv[2];
const totals = { passed: 0, failed: 0, skipped: 0 };
for (const name of readdirSync(folder).filter((file) => file.endsWith('.status'))) {
  const succeeded = readFileSync(join(folder, name), 'utf8').trim() === '0';
  const reportPath = join(folder, name.replace(/status$/, 'json'));
  const report = existsSync(reportPath) ? JSON.parse(readFileSync(reportPath, 'utf8')) : undefined;
  totals.passed += report?.numPassedTests ?? Number(succeeded);
  // A suite can also fail outside its tests, for example on an import.
  totals.failed += Math.max(report?.numFailedTests ?? 0, Number(!succeeded));
  totals.skipped += report?.numPendingTests ?? 0;
  if (!succeeded) console.log(`FAILED: ${name.replace(/\.status$/, '')}`);
}
console.log(
  `${totals.passed} passed, ${totals.failed} failed${totals.skipped > 0 ? `, ${totals.skipped} skipped` : ''}`,
);
process.exitCode = totals.failed > 0 ? 1 : 0;
