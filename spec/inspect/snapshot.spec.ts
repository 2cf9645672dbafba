import { format } from 'node:util';
import * as rx from '../../index.js';
import { flatMap, map, never, pipe, range } from '../../index.js';
import { inspect, watchStalls } from '../../inspect/index.js';
import { allStages, forever, requesting } from './support.js';
import { Node } from '../../inspect/node.js';
import { siteOf } from '../../inspect/text.js';

const crowded = () =>
  pipe(
    range(0, 200),
    rx.checkpoint('ids'),
    flatMap(() => new rx.PublishSubject()),
  ).subscribe();

test('is plain JSON', () => {
  const snapshot = inspect(crowded());
  expect(JSON.parse(JSON.stringify(snapshot))).toEqual(snapshot);
  expect(snapshot.stages).toEqual([
    { name: 'range', demand: 0, waiting: 72 },
    { name: 'checkpoint', label: 'ids', demand: 0, waiting: 0 },
    {
      name: 'flatMap',
      demand: 'unbounded',
      waiting: 0,
      running: 128,
      limit: 128,
      blamed: true,
      branches: [{ role: 'inner', count: 128, stages: [{ name: 'PublishSubject', demand: 'unbounded', waiting: 0 }] }],
    },
    { name: 'subscribe', waiting: 0 },
  ]);
});

test('prints as its verdict and a tree', () => {
  const snapshot = inspect(crowded());
  expect(format(snapshot)).toBe(String(snapshot));
  expect(String(snapshot).split('\n')).toEqual([
    snapshot.verdict.text,
    '  range  demand 0, 72 waiting',
    '  checkpoint "ids"  demand 0',
    '  flatMap  demand unbounded, 128 of 128 running  ◀',
    '  └─ inner ×128',
    '       PublishSubject  demand unbounded',
    '  subscribe',
  ]);
});

test('draws as a flowchart whose arrows go the way of the items', () => {
  const shared = pipe(never(), rx.share());
  requesting(2, shared);
  expect(
    inspect(rx.zip([shared]).subscribe())
      .toMermaid()
      .split('\n  '),
  ).toEqual([
    'flowchart TD',
    's0["zip<br>demand unbounded"]',
    's1["never"]',
    'style s1 stroke:#d33,stroke-width:3px',
    's2["share<br>demand 128"]',
    's1 --> s2',
    's3["share<br>demand 2, shared"]',
    's4["subscribe"]',
    's3 --> s4',
    's2 -->|"other subscriber"| s3',
    's2 -->|"input 1"| s0',
    's5["subscribe"]',
    's0 --> s5',
  ]);
});

test.each([
  '"]; click s0 "x',
  '<img src=x onerror=y>',
  '`**b**` $$x$$ fa:fa-x',
  '%%{init: {}}%%',
  'a\nb\u2028c',
  '\x1b[2J\x9b\u202e',
  '#35;',
])('the label %j stays text', (label) => {
  const snapshot = inspect(pipe(never(), rx.log(label, { sink() {} })).subscribe());
  expect(snapshot.stages[1].label).toBe(label);
  const lines = String(snapshot).split('\n');
  expect(lines).toHaveLength(4);
  expect(JSON.parse(lines[2].slice('  log '.length))).toBe(label);
  expect(lines[2]).toMatch(/^[ -~]+$/);
  const box = /^ {2}s1\["((?:[a-zA-Z0-9 ]|#\d+;)+)"\]$/m.exec(snapshot.toMermaid())![1];
  expect(box.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe(lines[2].trim());
});

test('neither shows nor touches items, keys or the state of a callback', () => {
  const touched: PropertyKey[] = [];
  const traps = new Proxy(
    {},
    {
      get:
        (_, trap) =>
        (...args: unknown[]) => (touched.push(trap), Reflect[trap](...args)),
    },
  );
  const secret = new Proxy({ text: 'secret' }, traps);
  const subject = new rx.ReplaySubject<object>();
  const flows = [
    rx.scan(() => secret, secret),
    rx.startWith(secret),
    rx.groupBy(() => 'secret'),
    rx.mapAsync(forever, { key: () => secret }),
    rx.withLatestFrom(rx.just(secret)),
    rx.delay(never),
    rx.observeOn(rx.trampolineScheduler),
    rx.bufferCount(2),
  ].map((operator: any) => operator(subject));
  const subscription = requesting(1, rx.zip([rx.combineLatest(flows), rx.merge(...flows), never()]));
  for (let i = 0; i < 300; i++) subject.onNext(secret);
  touched.length = 0;
  const snapshot = inspect(subscription);
  expect(`${snapshot} ${snapshot.toMermaid()} ${JSON.stringify(snapshot)}`).not.toMatch('secret');
  expect(allStages(snapshot.stages).length).toBeGreaterThan(20);
  expect(touched).toEqual([]);
});

test('a large fan-out is summarised, and the subscriber that holds it stays in view', () => {
  const shared = pipe(range(0, 1000), rx.publish());
  const subscription = shared.subscribe();
  for (let i = 0; i < 2000; i++) requesting(i === 1500 ? 5 : 10 + (i % 100), shared);
  shared.connect();
  const snapshot = inspect(subscription);
  const { branches, omitted } = snapshot.stages[1];
  expect(branches).toHaveLength(8);
  expect(branches!.reduce((sum, { count }) => sum + count, omitted!.branches)).toBe(2000);
  expect(branches!.filter(({ stages }) => stages[0].demand === 0)).toHaveLength(1);
  expect(String(snapshot)).toMatch(`└─ ${omitted!.branches.toLocaleString('en-US')} more`);
});

test('a chain of any length, and nesting of any depth, fit on the stack', () => {
  let long: rx.Flowable<unknown> = never();
  let deep: rx.Flowable<unknown> = never();
  for (let i = 0; i < 10_000; i++) long = pipe(long, map(String));
  for (let i = 0; i < 5000; i++) deep = rx.zip([deep, never()]);
  expect(String(inspect(long.subscribe())).split('\n')).toHaveLength(10_003);
  expect(JSON.stringify(inspect(deep.subscribe()))).toMatch('"omitted":{"branches":2');
});

test('a subject that feeds itself is shown once', () => {
  const processor = new rx.MulticastProcessor<string>();
  pipe(processor, map(String)).subscribe(processor);
  expect(inspect(processor.subscribe()).stages.map(({ name }) => name)).toEqual([
    'MulticastProcessor',
    'map',
    'MulticastProcessor',
    'subscribe',
  ]);
});

describe('the line that built a stage', () => {
  const siteFrom = (...frames: string[]) => {
    const stack = `Error\n${frames.map((frame) => `    at f (${frame}:1:2)`).join('\n')}`;
    return siteOf(new Node({ name: 'map', origin: { stack } as Error }));
  };

  test('is found behind a development server, and is every frame in a single bundle', () => {
    expect(siteFrom('http://h/node_modules/.vite/deps/chunk.js', 'http://h/main.js')).toBe('http://h/main.js:1:2');
    expect(siteFrom('/app/out.js', '/app/out.js')).toBe('/app/out.js:1:2 < /app/out.js:1:2');
  });

  const here = expect.stringMatching(/snapshot\.spec\.ts:\d+:\d+$/);
  const sitesOf = () =>
    inspect(pipe(never(), map(String), rx.share(), rx.forEach(String))).stages.map(({ site }) => site);

  test('is there while watchStalls is on, unless it was told not to record', () => {
    const watch = watchStalls();
    expect(sitesOf()).toEqual([here, here, here, here]);
    watch.dispose();
    const plain = watchStalls({ sites: false });
    expect(sitesOf()).toEqual([undefined, undefined, undefined, undefined]);
    plain.dispose();
  });

  test('is there with an assembly hook', () => {
    rx.setHooks({ onAssembly() {} });
    expect(sitesOf()).toEqual([here, here, here, undefined]);
  });
});
