import * as rx from '../../index.js';
import type { Flowable } from '../../index.js';
import { Recorder } from '../support/recorder.js';
import { takeUndeliverable } from '../support/reported.js';
import type { Row } from '../support/scenario-row.js';
import { expectOfEach, numbers, operatorRows, Rig } from './every-row.js';

// The scenario table fuses each row with a source and with a consumer. Here it sits between stages, one of which fails.

type Stage = (source: Flowable<any>) => Flowable<unknown>;

const ITEMS = numbers(8);
const failAt = (at: number): Stage =>
  rx.map((value, index) => {
    if (index === at) throw Object.assign(new Error('planned'), { at });
    return value;
  });

const ABOVE: Stage[][] = [
  [rx.filter((x) => x !== 3), rx.scan((_, x) => x)],
  [rx.skip(1), failAt(4)],
  [rx.onBackpressureBuffer()],
  [failAt(4), rx.onBackpressureBuffer()],
  [rx.flatMapIterable((x) => [x, x]), rx.take(5)],
];

const BELOW: Stage[][] = [
  [rx.skip(1), rx.take(2), rx.reduce((list: unknown[], x) => [...list, x], [])],
  [failAt(2), rx.concatMap((x) => [x, x])],
  [rx.filter((_, i) => i % 2 === 1), rx.observeOn(rx.trampolineScheduler, { prefetch: 2 })],
  [rx.zipWith(rx.range(0, 5))],
];

function outcome(row: Row, above: Stage[], below: Stage[], batch: number, link: Stage) {
  const rig = new Rig(row);
  const stages: Stage[] = [...above, (source) => rig.build(source, ITEMS), ...below];
  const recorder = new Recorder(batch).attach(
    stages.reduce<Flowable<unknown>>((flow, stage) => stage(link(flow)), rx.from(ITEMS)),
  );
  for (let round = 0; round < 50 && !recorder.done; round++) {
    rig.scheduler.advanceTimeBy(1000);
    if (recorder.demand === 0) recorder.request(batch);
  }
  takeUndeliverable();
  return JSON.stringify([recorder.values, recorder.end, recorder.faults]);
}

test.each([Infinity, 1])('hide() between every two stages changes nothing, under request(%d)', (batch) =>
  expectOfEach(
    operatorRows.filter((row) => !row.async),
    async (row) => {
      const all = (link: Stage) =>
        ABOVE.flatMap((above) => BELOW.map((below) => outcome(row, above, below, batch, link)));
      expect(all((flow) => flow)).toEqual(all(rx.hide()));
    },
  ),
);
