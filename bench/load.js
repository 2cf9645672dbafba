// Measures how long a new process takes to load the package and RxJS: node bench/load.js, after a build.
import { execFileSync } from 'node:child_process';

const ROUNDS = 15;
const LOADS = {
  import: (name) => ['module', `await import('${name}')`],
  require: (name) => ['commonjs', `require('${name}')`],
};

function millisecondsOf([type, load]) {
  const program = `const start = performance.now(); ${load}; console.log(String(performance.now() - start));`;
  const options = { cwd: new URL('..', import.meta.url), encoding: 'utf8' };
  return Number(execFileSync(process.execPath, [`--input-type=${type}`, '-e', program], options));
}

const median = (times) => Math.round(times.sort((a, b) => a - b)[times.length >> 1]);

const table = {};
for (const [how, load] of Object.entries(LOADS)) {
  // The two take turns, so that a drift in the machine's speed falls on both.
  const rounds = Array.from({ length: ROUNDS }, () => [millisecondsOf(load('rxflume')), millisecondsOf(load('rxjs'))]);
  table[how] = {
    'rxflume, ms': median(rounds.map(([ours]) => ours)),
    'RxJS, ms': median(rounds.map(([, theirs]) => theirs)),
  };
}
console.table(table);
