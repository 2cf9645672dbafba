import { promisify } from 'node:util';
import * as rxjs from 'rxjs';
import * as rxflume from '../../index.js';

type Library = typeof rxjs | typeof rxflume;
type Stream = rxjs.Observable<unknown>;

const ITEMS = '10:a 21:bb 32:bb 43:cc 103:bb 114:ddd';
export const SOURCES = { completing: `${ITEMS} 125:|`, failing: `${ITEMS} 125:#`, empty: '125:|' };

/** A stream on the fake clock, written as `time:signal` words, where `|` completes and `#` fails. */
const scripted = (script: string) =>
  new rxjs.Observable<string>((subscriber) => {
    const send = (x: string) =>
      x === '|' ? subscriber.complete() : x === '#' ? subscriber.error('boom') : subscriber.next(x);
    const words = script.split(' ').map((word) => word.split(':'));
    const timers = words.map(([time, signal]) => setTimeout(send, Number(time), signal));
    return () => timers.forEach(clearTimeout);
  });

function failOnThird(error: unknown, index: number): void {
  if (index === 2) throw error;
}

/** What the page's placeholders stand for. */
function placeholders(library: Library, script: string, nested: boolean, note: (word: string) => void) {
  const { delay, from, map, skip, zip } = library as typeof rxjs;
  const stream = (words: string) => from(scripted(words));
  const f = (...args: unknown[]) => {
    const name = args.filter((arg) => typeof arg === 'string').join('');
    return stream(`7:${name}1 26:${name}2 27:|`);
  };
  const source = nested ? stream(script).pipe(map(f)) : stream(script);
  const other = stream('15:x 57:y 68:|');
  return {
    ...{ source, other, a: source, b: other, f, promisify },
    ...{ n: 2, m: 3, ms: 25, period: 60, k: 'length', value: 'v', seed: 'seed', date: new Date(Date.now() + 50) },
    object: { x: 1, y: 2 },
    arrayLike: { length: 2, 0: 'x', 1: 'y' },
    fail: () => {
      throw 'thrown';
    },
    wait: () => stream('27:x 28:|'),
    p: (x = '') => x.length > 1,
    next: (x: string) => x.slice(1),
    key: (x: string) => x.length,
    equals: (x: string, y: string) => Math.abs(x.length - y.length) < 2,
    step: (result: string, x: string, index: number) => result + x + index,
    accumulator: (x: string, y: string) => x + y,
    combiner: (...items: string[]) => items.join(''),
    compare: (x: string, y: string) => y.localeCompare(x),
    handler: (errors: Stream) => errors.pipe(map(failOnThird), delay(5)),
    onError: () => other,
    onComplete: () => f('end'),
    selector: (shared: Stream) => zip([shared, shared.pipe(skip(1))]),
    action: (x: unknown) => note(`action(${x})`),
    acquire: () => ({ unsubscribe: () => note('released') }),
    producer: (observer: rxjs.Observer<string>) => scripted(script).subscribe(observer),
    add: (handler: (x: string) => void) => void setTimeout(handler, 5, 'event'),
    remove: () => note('removed'),
    call: (x: string, done: (result: string) => void) => done(`${x}!`),
    nodeCall: (x: string, done: (error: null, result: string) => void) => done(null, `${x}!`),
  };
}

/** Runs a cell of a table on Jest's fake clock. `nested` makes the source emit streams, and `timed` adds the times. */
export async function trace(library: Library, code: string, script: string, { nested = false, timed = true } = {}) {
  const { isObservable, merge } = { isObservable: rxflume.isFlowable, ...library } as typeof rxjs;
  const start = Date.now();
  const words: string[] = [];
  const effects: string[] = [];
  const stamp = (word: string) => (timed ? `${Date.now() - start}:${word}` : word);
  const given = placeholders(library, script, nested, (word) => void effects.push(stamp(word)));
  const scope = Object.entries({ ...library, ...given }).filter(([name]) => name !== 'default');
  const evaluate = new Function(...scope.map(([name]) => name), `return [${code.replace(' as const', '')}]`);
  const stages = evaluate(...scope.map(([, value]) => value));
  if (typeof stages[0] === 'function') stages.unshift(given.source);
  if (Array.isArray(stages[0])) stages[0] = merge(...stages[0]);
  const result = stages.reduce((stream, operator) => operator(stream));

  const watch = (stream: Stream, label: string) =>
    stream.subscribe({
      next: (x) => {
        if (isObservable(x)) watch(x, `${label}${words.push(stamp('open'))}.`);
        else words.push(stamp(label + JSON.stringify(x)));
      },
      error: (error) => words.push(stamp(`${label}#${error.name ?? error}`)),
      complete: () => words.push(stamp(`${label}|`)),
    });
  const subscription = watch(result, '');
  result.connect?.();
  await jest.advanceTimersByTimeAsync(0);
  jest.advanceTimersByTime(1000);
  subscription.unsubscribe();
  jest.clearAllTimers();
  return { words, effects };
}
