import {
  checkpoint,
  doAfterNext,
  doAfterTerminate,
  doFinally,
  doOnCancel,
  doOnComplete,
  doOnDiscard,
  doOnEach,
  doOnError,
  doOnNext,
  doOnRequest,
  doOnSubscribe,
  doOnTerminate,
  log,
  pipe,
  type MappingOperator,
} from '../../../index.js';
import { wrong, type Row } from '../../support/scenario-row.js';

const model = (xs: unknown[]) => xs;
const nothing = () => {};

/** The row of an operator whose one argument is its action. */
const effect = (operator: (action: () => unknown) => MappingOperator<unknown>, traits?: Partial<Row>): Row => ({
  name: operator.name,
  build: (s, { fn }) => pipe(s, operator(fn(nothing))),
  model,
  bad: [() => operator(wrong(undefined))],
  ...traits,
});

export const rows: Row[] = [
  effect(doOnNext),
  effect(doAfterNext, { callsAfterCancel: true }),
  effect(doOnError),
  effect(doOnComplete),
  effect(doOnTerminate),
  effect(doOnSubscribe),
  effect(doOnRequest, { catches: true }),
  effect(doOnCancel, { callsAfterCancel: true }),
  effect(doOnDiscard, { callsAfterCancel: true }),
  effect(doAfterTerminate, { catches: true }),
  effect(doFinally, { catches: true, callsAfterCancel: true }),
  {
    name: 'doOnEach',
    build: (s, { fn }) => pipe(s, doOnEach({ next: fn(nothing), error: fn(nothing), complete: fn(nothing) })),
    model,
    bad: [() => doOnEach(wrong(nothing)), () => doOnEach(wrong(null)), () => doOnEach({ onError: wrong(1) })],
  },
  {
    name: 'log',
    build: (s, { fn }) => pipe(s, log('x', { sink: fn(nothing) })),
    model,
    catches: true,
    callsAfterCancel: true,
    bad: [() => log(wrong(undefined)), () => log('x', { sink: wrong(console) })],
  },
  { name: 'checkpoint', build: (s) => pipe(s, checkpoint('x')), model, bad: [() => checkpoint(wrong(1))] },
];
