// Runs a pipeline, the stream bridges and threads on whatever runtime it is given to, and prints the outcome as JSON.

import { Readable, Writable } from 'node:stream';
import * as rx from 'rxflume';
import { fromReadable, toWritable } from 'rxflume/node';
import { mapOnThreads, runOnThreads, ThreadPool } from 'rxflume/threads';

const list = (...stages) => rx.pipe(...stages, rx.toList(), rx.toPromise());
const work = new URL('./work.mjs', import.meta.url);
const pool = new ThreadPool({ size: 1 });
/** Its gaps are long enough for a thread to fall idle. */
const sparse = rx.pipe(rx.interval(300), rx.take(2));

const callerIsCompiled = (n) => n === 49_999 && new Error().stack.includes('compiledLoop');

const written = [];
const sink = new Writable({ objectMode: true, write: (line, _, done) => done(null, written.push(line)) });
await rx.pipe(fromReadable(Readable.from(['a\nb', 'c\n'])), rx.splitLines(), toWritable(sink), rx.toPromise());

const outcome = {
  pipeline: await list(
    rx.range(1, 4),
    rx.filter((n) => n % 2 === 0),
    rx.flatMap((n) => [n, -n]),
    rx.mapAsync(async (n) => n * 10),
  ),
  compiled: await list(rx.range(0, 50_000), rx.map(callerIsCompiled), rx.last()),
  nodeStreams: written,
  webStreams: await list(rx.from(rx.pipe(rx.range(1, 3), rx.toReadableStream()))),
  // The count goes on only if the thread has lived through the gap.
  mapped: await list(sparse, mapOnThreads(work, { export: 'countCalls', pool })),
  rail: await list(sparse, rx.parallel({ rails: 1 }), runOnThreads(work, { export: 'count', pool }), rx.sequential()),
  thrown: await list(rx.just(1), mapOnThreads(work, { export: 'fail', pool })).catch(String),
};
console.log(JSON.stringify(outcome));
