// Runs the modules named on the command line in turn, each until the event loop is empty. A NUL on stdout and on stderr
// marks the start of each.

import { pathToFileURL } from 'node:url';
import { resetHooks } from 'rxflume';

const PATIENCE = 15_000;
const scripts = process.argv.slice(2);
let evaluating = false;
let watchdog;

function fail(reason) {
  console.error(reason);
  process.exit(1);
}

async function runNext() {
  if (evaluating) fail('a top-level await never settled');
  clearTimeout(watchdog);
  resetHooks();
  if (scripts.length === 0) return;
  process.stdout.write('\0');
  process.stderr.write('\0');
  watchdog = setTimeout(fail, PATIENCE, `still running after ${PATIENCE} ms`).unref();
  evaluating = true;
  await import(pathToFileURL(scripts.shift()));
  evaluating = false;
  // Node emits `beforeExit` again only if the loop has had more work since.
  setImmediate(() => {});
}

process.on('beforeExit', runNext);
// `stream.pipeline` ends stdout, so the remaining modules need a new process.
process.stdout.once('finish', () => (scripts.length = 0));
