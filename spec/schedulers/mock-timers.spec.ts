import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

// Jest's sandbox has a global object of its own, which node:test would not patch.
test("node:test's mock timers drive the default scheduler", () => {
  const program = join(__dirname, 'mock-timers.mjs');
  expect(execFileSync(process.execPath, ['--no-warnings', program], { encoding: 'utf8' })).toMatch(/fail 0/);
});
