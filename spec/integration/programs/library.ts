// With `declaration` on, each type that is inferred here must be one that the package exports, or can be written out.
import * as F from 'rxflume';
import { testSubscribe } from 'rxflume/testing';
import { mapOnThreads, runOnThreads } from 'rxflume/threads';

const one = F.just(1);
const many = F.range(1, 3);
type Work = { default(n: number): string; rail: F.Operator<number, string> };

export const sources = [
  F.from([1]),
  F.defer(() => one),
  F.using(Date.now, () => one, String),
  F.merge(many, one),
  F.concat(one, one),
  F.amb(many, one),
  F.zip([many, one]),
  F.forkJoin({ many, one }),
  F.race(many, one),
  F.combineLatest([many, one]),
  F.fromEvent(document, 'click'),
  many.pipe(F.groupBy(String)),
  many.pipe(F.publish()),
  many.pipe(F.parallel()),
  many.pipe(F.timestamp()),
  many.pipe(F.materialize()),
  many.pipe(testSubscribe()),
] as const;

export const operators = [
  F.compose(F.map(String), F.take(1)),
  F.andThen(one),
  F.catchError(() => one),
  F.filterAsync(async () => true),
  F.multicast((shared) => shared),
  F.refCount(),
  F.autoConnect(),
  F.startWith(1),
  F.mergeWith(one),
  F.zipWith(one),
  F.ambWith(one),
  F.switchIfEmpty(one),
  F.mergeAll(),
  F.onErrorResumeNext(() => one),
  F.sorted(),
  F.toSortedList(),
  F.max(),
  F.toPromise(),
  F.getSync(),
  mapOnThreads<Work>('work.js'),
  runOnThreads<Work, 'rail'>('work.js', { export: 'rail' }),
] as const;

export function generic<T, C extends F.Cardinality, A extends F.Input[]>(source: F.Flowable<T, C>, inputs: A) {
  return [
    source.pipe(F.flatMap(() => source)),
    source.pipe(F.zipWith(source)),
    source.pipe(F.concatWith(source)),
    source.pipe(F.startWith(...inputs)),
    F.merge(...inputs),
    F.amb(...inputs),
    F.zip(inputs),
    F.combineLatest(inputs),
  ] as const;
}

export const events = <N extends string>(name: N) => F.fromEvent(document, name);
