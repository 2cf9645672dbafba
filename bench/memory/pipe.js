// Peak memory of piping a fast Node stream into a slow one. Each job runs in its own process.
//
//   node bench/memory/pipe.js

import { execFile } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const FILE = fileURLToPath(import.meta.url);
const CHUNK = 62_500;
/** The sink waits a millisecond after this many chunks, which holds it under 250 MB/s. */
const CHUNKS_PER_PAUSE = 4;
const MOST_GROWTH = 0.2;

const LIBRARIES = {
  async rxflume(source, sink) {
    const { pipe, toPromise } = await import('rxflume');
    const { fromReadable, toWritable } = await import('rxflume/node');
    await pipe(fromReadable(source), toWritable(sink), toPromise());
  },
  async rxjs(source, sink) {
    const { concatMap, from, lastValueFrom } = await import('rxjs');
    const write = promisify(sink.write.bind(sink));
    await lastValueFrom(from(source).pipe(concatMap((chunk) => write(chunk))));
  },
};

async function runJob(library, megabytes) {
  const size = megabytes * 1e6;
  let made = 0;
  let written = 0;
  let backlog = 0;
  const source = new Readable({
    read() {
      if (made >= size) return void this.push(null);
      made += CHUNK;
      backlog = Math.max(backlog, made - written);
      // Filled, so that its pages count as resident. It comes in a later task, as from a file.
      setImmediate(() => this.push(Buffer.alloc(CHUNK, 1)));
    },
  });
  const sink = new Writable({
    write(chunk, _encoding, done) {
      written += chunk.length;
      if (written % (CHUNK * CHUNKS_PER_PAUSE) < chunk.length) setTimeout(done, 1);
      else done();
    },
  });
  const start = performance.now();
  await LIBRARIES[library](source, sink);
  if (written !== size) throw new Error(`${library} wrote ${written} of ${size} bytes`);
  const seconds = (performance.now() - start) / 1000;
  return {
    library,
    megabytes,
    peakMB: (process.resourceUsage().maxRSS * 1024) / 1e6,
    backlogMB: backlog / 1e6,
    seconds,
  };
}

/**
 * Pipes `small` and `large` megabytes with rxflume, and `small` with RxJS. Each of the `rows` has the peak resident
 * memory, and the backlog: the most that was read and not yet written. `growth` is how much more memory the large job
 * took than the small one, as a fraction, and `flat` says whether that is within 20%.
 */
export async function measurePipeMemory({ small = 100, large = 1000, onRow = () => {} } = {}) {
  const rows = [];
  for (const job of [
    ['rxflume', small],
    ['rxflume', large],
    ['rxjs', small],
  ]) {
    const { stdout } = await promisify(execFile)(process.execPath, [FILE, '--job', ...job.map(String)]);
    rows.push(JSON.parse(stdout));
    onRow(rows.at(-1));
  }
  const growth = rows[1].peakMB / rows[0].peakMB - 1;
  return { rows, growth, flat: growth <= MOST_GROWTH };
}

async function report() {
  const print = (name, ...cells) => console.log(name.padEnd(8) + cells.map((cell) => cell.padStart(12)).join(''));
  print('', 'piped MB', 'peak MB', 'backlog MB', 'seconds');
  const { growth, flat } = await measurePipeMemory({
    onRow: ({ library, megabytes, peakMB, backlogMB, seconds }) =>
      print(library, String(megabytes), ...[peakMB, backlogMB, seconds].map((n) => n.toFixed(1))),
  });
  console.log(`From 100 MB to 1 GB the peak grows by ${(growth * 100).toFixed(1)}% (at most ${MOST_GROWTH * 100}%)`);
  if (!flat) process.exitCode = 1;
}

const [, script, flag, library, megabytes] = process.argv;
if (script && realpathSync(script) === FILE) {
  if (flag === '--job') console.log(JSON.stringify(await runJob(library, Number(megabytes))));
  else await report();
}
