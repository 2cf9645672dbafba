import type { Flowable } from '../../src/flowable/flowable.js';
import { Outlet } from '../../src/drains/outlet.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { discard, discarderOf, type Discard } from '../../src/stages/discard.js';
import { listen } from '../../src/stages/sinks.js';
import { behavior, NO_SINK, Stage, type Sink } from '../../src/stages/stage.js';

type Task = () => void;
type Failure = { readonly error: unknown };
type Arrival = { readonly value: unknown; readonly handle: (value: unknown) => void };

/**
 * Runs an operator's reactions to several streams and timers one at a time, in order of arrival. Without it, an item
 * that a subscriber pushes while one window closes would come before the next one opens.
 */
export class Sequencer {
  stopped = false;
  private readonly tasks = new Outlet<Task | Failure | Arrival>(
    new Stage(NO_SINK, running, this as Sequencer),
    '',
    { stop(): void {} },
    ALL,
  );
  private readonly sinks = new Set<Sink<never>>();
  private lateDiscard: Discard | undefined = undefined;

  /** `onFailure` gets the first error of a watched stream or a task. */
  constructor(
    private downstream: Sink<never>,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.tasks.open();
  }

  /** Runs a task now, or after those before it. Once stopped, tasks are skipped. */
  run(task: Task): void {
    this.tasks.onNext(task);
  }

  /** Handles an item in its turn, or discards it if that comes after the stop. */
  accept<T>(value: T, handle: (value: T) => void): void {
    const tasks = this.tasks;
    if (tasks.busy || this.stopped) return tasks.onNext({ value, handle: handle as Arrival['handle'] });
    // Nearly every item comes when nothing is running, and then needs no place in line.
    tasks.busy = true;
    try {
      handle(value);
    } catch (error) {
      this.failNow(error);
    }
    tasks.busy = false;
    if (tasks.missed) tasks.drain();
  }

  /** Gives up an item that was bound for the operator's subscriber. */
  discard(value: unknown): void {
    if (this.stopped) this.lateDiscard?.(value);
    else discard(this.downstream, value);
  }

  /** Fails in its turn. */
  readonly fail = (error: unknown): void => {
    this.tasks.onNext({ error });
  };

  failNow(error: unknown): void {
    const onFailure = this.onFailure;
    if (this.stopped) reportUndeliverable(error);
    else onFailure(error);
  }

  /** Reacts to every signal of a stream. */
  watch<T>(stream: Flowable<T>, onNext: (value: T) => void, onComplete: Task): void {
    const sink = listen<T>(
      this.downstream,
      (value) => this.accept(value, onNext),
      this.fail,
      () => this.run(onComplete),
    );
    this.attach(stream, sink);
  }

  /** Runs a task when a stream first emits or completes. Pass the result to `forget` to stop waiting. */
  once(stream: Flowable<unknown>, task: Task): Sink<never> {
    const fire = (): void => {
      this.forget(sink);
      this.run(task);
    };
    const sink = listen(this.downstream, fire, this.fail, fire);
    this.attach(stream, sink);
    return sink;
  }

  forget(sink: Sink<never>): void {
    this.sinks.delete(sink);
    sink.cancel();
  }

  /** Cancels every stream. */
  stop(): void {
    if (this.stopped) return;
    this.stopped = true;
    this.lateDiscard = discarderOf(this.downstream);
    for (const sink of this.sinks) this.forget(sink);
    this.downstream = NO_SINK;
  }

  private attach<T>(stream: Flowable<T>, sink: Sink<T>): void {
    if (this.stopped) return;
    this.sinks.add(sink);
    stream.attach(sink);
  }
}

const ALL = { capacity: Infinity };

const running = /* @__PURE__ */ behavior<Sequencer, undefined, Task | Failure | Arrival>({
  start: (stage) => stage.request(Infinity),
  onNext(task): void {
    const events = this.arg;
    try {
      if (typeof task === 'function') {
        if (!events.stopped) task();
      } else if ('error' in task) events.failNow(task.error);
      else if (events.stopped) events.discard(task.value);
      else task.handle(task.value);
    } catch (error) {
      events.failNow(error);
    }
  },
});
