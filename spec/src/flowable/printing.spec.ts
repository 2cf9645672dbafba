import { format } from 'node:util';
import * as rx from '../../../index.js';
import { flatMap, map, pipe, range } from '../../../index.js';

const flow = pipe(rx.just('secret'), map(String), flatMap(rx.just));

test('a Flowable prints as the names of its stages, and spills no field', () => {
  const text = 'Flowable(just → map → flatMap)';
  expect([String(flow), format(flow), format('%o', flow)]).toEqual([text, text, text]);
  expect(JSON.stringify({ flow })).toBe(`{"flow":"${text}"}`);
});

describe.each([false, true])('with an assembly hook: %s', (hooked) => {
  test.each<[string, () => unknown]>([
    ['BehaviorSubject', () => new rx.BehaviorSubject('secret')],
    ['from → map', () => pipe(rx.from(['secret']), map(String))],
    ['range → share', () => pipe(range(0, 1), rx.share())],
    ['range → publish → refCount', () => pipe(range(0, 1), rx.publish(), rx.refCount())],
    ['groupBy', () => pipe(rx.just('secret'), rx.groupBy(String), rx.getSync())],
  ])('%s', (names, build) => {
    if (hooked) rx.setHooks({ onAssembly() {} });
    expect(JSON.stringify(build())).toBe(`"Flowable(${names})"`);
  });
});
