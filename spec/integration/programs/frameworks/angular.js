import { setImmediate as turn } from 'node:timers/promises';
import { Injector, runInInjectionContext } from '@angular/core';
import { takeUntilDestroyed, toSignal } from '@angular/core/rxjs-interop';
import { BehaviorSubject, mapAsync } from 'rxflume';
import { toObservable, viaFlowable } from 'rxflume/rxjs';
import { Subject } from 'rxjs';

const injector = Injector.create({ providers: [] });
const count = new BehaviorSubject(1);
const queries = new Subject();
const results = [];
const signals = [];

function search(query, { signal }) {
  signals.push(signal);
  return query === 'slow' ? new Promise(() => {}) : `found ${query}`;
}

const shown = runInInjectionContext(injector, () => {
  queries.pipe(viaFlowable(mapAsync(search)), takeUntilDestroyed()).subscribe((result) => results.push(result));
  return toSignal(toObservable(count), { requireSync: true });
});

const values = [shown()];
count.next(2);
values.push(shown());
for (const query of ['quick', 'slow', 'waiting']) queries.next(query);
await turn();
injector.destroy();

const aborted = signals.map((signal) => signal.aborted);
console.log(JSON.stringify({ values, results, aborted, subscribed: count.hasSubscribers || queries.observed }));
