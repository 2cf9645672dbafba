import type { Flowable } from '../flowable/flowable.js';
import { addDemand, DEFAULT_PREFETCH } from '../protocol/demand.js';
import { behavior, Stage, type Sink } from './stage.js';

let tasks: (() => void)[] | undefined;

/** Runs a task now, or, inside another, once the stack has unwound to the outermost. Tasks never throw. */
function bounce(task: () => void): void {
  if (tasks) return void tasks.push(task);
  for (let round = [task]; round.length > 0; round = tasks) {
    tasks = [];
    for (const next of round) next();
  }
  tasks = undefined;
}

/** Subscribes through a stage that passes each signal on by way of the trampoline, so the stack stays bounded. */
export function attachByTrampoline<T>(source: Flowable<T>, sink: Sink<T>): void {
  const stage = new Stage(sink as Sink<unknown>, bouncing, undefined, 0);
  stage.index = -1;
  sink.onSubscribe(stage);
  bounce(() => {
    source.attach(stage);
    stage.index = 0;
    askMore(stage);
  });
}

/** Asks for a batch at a time: an endless synchronous source would never let the trampoline run. */
function askMore(stage: Stage<undefined, number>): void {
  if (stage.index !== 0 || stage.state === 0) return;
  stage.index = Math.min(stage.state, DEFAULT_PREFETCH);
  stage.state -= stage.index;
  stage.upstream.request(stage.index);
}

/** The state is the demand that has not been passed on, and `index` what the source still owes, or -1 before it starts. */
const bouncing = /* @__PURE__ */ behavior<undefined, number>({
  start(): void {},
  onNext(value): void {
    bounce(() => {
      this.downstream.onNext(value);
      this.index--;
      askMore(this);
    });
  },
  request(stage, n): void {
    stage.state = addDemand(stage.state, n);
    bounce(() => askMore(stage));
  },
  error: (stage, error) => bounce(() => stage.downstream.onError(error)),
  complete: (stage) => bounce(() => stage.downstream.onComplete()),
  cancel: (stage) => bounce(() => stage.upstream.cancel()),
});
