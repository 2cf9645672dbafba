// Mixes the ESM and CommonJS copies of the package, each way round, and prints what came of it as JSON.

import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const ENTRIES = ['rxflume', 'rxflume/testing', 'rxflume/node'];
// Node's `import` shares the CommonJS copy, so the one that bundlers get is loaded by path.
const FILES = ['server', 'testing', 'node'].map((name) => `./node_modules/rxflume/dist/esm/${name}.js`);
const esm = Object.assign({}, ...(await Promise.all(FILES.map((file) => import(file)))));
const cjs = Object.assign({}, ...ENTRIES.map((entry) => require(entry)));

const ERRORS = Object.keys(esm).filter((name) => esm[name].prototype instanceof Error);

async function mix(a, b) {
  const list = (flow) => b.pipe(flow, b.toList(), b.toPromise());
  const failure = (flow) => list(flow).catch((error) => error);
  return {
    distinct: a.Flowable !== b.Flowable,
    flowables: {
      recognised: b.isFlowable(a.just(1)),
      from: await list(b.from(a.just(undefined, null, 1))),
      inputs: await list(b.concat(b.zip([a.range(1, 2), b.just('x', 'y')]), b.merge(a.just(3), a.empty()))),
      inners: await Promise.all(
        [b.flatMap, b.concatMap, b.switchMap].map((flatten) => list(b.just(1, 2).pipe(flatten((n) => a.range(0, n))))),
      ),
      notifier: await list(b.never().pipe(b.takeUntil(a.timer(1)))),
      stream: await a.pipe(b.just('a', 'b'), a.toReadable()).toArray(),
    },
    operators: {
      alternating: await list(
        a.range(1, 10).pipe(
          b.filter((n) => n % 2 === 0),
          a.observeOn(b.asyncScheduler),
          b.compose(
            a.map((n) => n * 10),
            b.skip(1),
          ),
          a.bufferCount(2),
        ),
      ),
      groups: await list(
        a.range(0, 4).pipe(
          a.groupBy((n) => n % 2),
          b.concatMap((group) => group.pipe(b.toList())),
        ),
      ),
      rails: await list(
        a.range(1, 4).pipe(
          a.parallel({ rails: 2 }),
          b.eachRail(a.map((n) => n * n)),
          b.reduceRails((x, y) => x + y),
        ),
      ),
      connectable: await list(a.range(1, 2).pipe(a.publish(), b.refCount())),
      demand: demandAndCancel(a, b),
    },
    subjects: subjects(a, b),
    errors: {
      unrecognised: ERRORS.filter((made) => ERRORS.filter((name) => new a[made]() instanceof b[name]).join() !== made),
      raised: (await failure(a.empty().pipe(a.first()))) instanceof b.NoSuchElementError,
      identity: (await failure(a.throwError(() => ERRORS).pipe(b.map(String)))) === ERRORS,
    },
    hooks: hooks(a, b),
  };
}

function demandAndCancel(a, b) {
  const log = [];
  const subscriber = a.range(0, 1e9).pipe(
    a.doOnRequest((n) => log.push(n)),
    a.doOnCancel(() => log.push('cancel')),
    b.map((n) => n + 1),
    a.testSubscribe(2),
  );
  subscriber.requestMore(1);
  new b.CompositeDisposable(a.disposable(() => subscriber.cancel())).dispose();
  return { log, values: subscriber.values };
}

function subjects(a, b) {
  const [head, tail] = [new a.PublishSubject(), new b.ReplaySubject({ size: 2 })];
  head.pipe(b.map((n) => n * 2)).subscribe(tail);
  b.range(1, 3).subscribe(head);
  const live = new a.BehaviorSubject('now');
  const current = live.pipe(b.first(), b.getSync());
  return { replayed: tail.pipe(a.toList(), a.getSync()), current, stillSubscribed: live.hasSubscribers };
}

function hooks(a, b) {
  const log = [];
  const scheduler = new a.TestScheduler();
  a.setHooks({ scheduler, onUnhandledError: (error) => log.push(`unhandled ${error}`) });
  b.throwError(() => 'boom').subscribe();
  b.timer(60_000).subscribe(() => log.push('virtual time'));
  scheduler.advanceTimeBy(60_000);
  a.setHooks({ onAssembly: (flowable, name) => (log.push(`assembled ${name}`), flowable.pipe(a.hide())) });
  b.just('replaced').subscribe((value) => log.push(value));
  b.resetHooks();
  a.setHooks({ onSubscribe: () => void log.push('subscribed') });
  b.just(1).subscribe();
  b.resetHooks();
  a.just('no hook sees this').subscribe();
  return log;
}

console.log(JSON.stringify([await mix(esm, cjs), await mix(cjs, esm)]));
