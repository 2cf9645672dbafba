// Uses every entry point, as `load` gives them, and prints what came of it as JSON.

const { Readable } = require('node:stream');

module.exports = async (load) => {
  const rx = await load('rxflume');
  const { range, sum, getSync, timer } = await load('rxflume/operators');
  const { asyncScheduler } = await load('rxflume/schedulers');
  const { TestScheduler, testSubscribe } = await load('rxflume/testing');
  const { inspect } = await load('rxflume/inspect');
  const { enableCompiler } = await load('rxflume/compiler');
  const { fromReadable } = await load('rxflume/node');
  const { mapOnThreads } = await load('rxflume/threads');
  const { toRedisStream } = await load('rxflume/redis');
  const { toObservable } = await load('rxflume/rxjs');
  const list = (flow) => rx.pipe(flow, rx.toList(), rx.toPromise());

  const scheduler = new TestScheduler();
  const timed = rx.pipe(timer(1000, { scheduler }), testSubscribe());
  scheduler.advanceTimeBy(1000);
  const added = [];
  const client = { xAdd: async (_stream, _id, fields) => added.push(fields) };
  await list(rx.pipe(rx.just({ job: 'a' }), toRedisStream(client, { stream: 'jobs' })));
  const compiled = [];
  enableCompiler({ onCompile: (code) => compiled.push(code.split('\n')[0]) });
  rx.pipe(
    range(0, 1_000_000),
    rx.map((n) => n * 2),
    sum(),
    getSync(),
  );

  const outcome = {
    '.': await list(rx.range(1, 2).pipe(rx.flatMap((n) => [n, -n]))),
    './operators': rx.pipe(range(1, 4), sum(), getSync()),
    './schedulers': await new Promise((resolve) => asyncScheduler.schedule(() => resolve('ran'))),
    './testing': timed.values,
    './inspect': inspect(rx.never().subscribe()).verdict.kind,
    './compiler': compiled,
    './node': await list(fromReadable(Readable.from(['a\nb'])).pipe(rx.splitLines())),
    './threads': await list(rx.just(3).pipe(mapOnThreads(require.resolve('./square.cjs')))),
    './redis': added,
    './rxjs': await list(rx.from(toObservable(range(1, 2)))),
  };
  // The entry points of one format share one copy of the code.
  console.log(JSON.stringify({ outcome, shared: range === rx.range && asyncScheduler === rx.asyncScheduler }));
};
