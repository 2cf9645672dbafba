import type { Flowable } from '../../src/flowable/flowable.js';
import { Outlet } from '../../src/drains/outlet.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { listen } from '../../src/stages/sinks.js';
import { behavior, NO_SINK, Stage, type Sink } from '../../src/stages/stage.js';

type Task = () => void;
type Failure = { readonly error: unknown };

/**
 * Runs an operator's reactions to several streams and timers one at a time, in order of arrival. Without it, an item
 * that a subscriber pushes while one window closes would come before the next one opens.
 */
export class Sequencer {
  stopped = false;
  private readonly tasks = new Outlet<Task | Failure>(
    new Stage(NO_SINK, running, this as Sequencer),
    '',
    { stop(): void {} },
    ALL,
  );
  private readonly sinks = new Set<Sink<never>>();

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
      (value) => this.run(() => onNext(value)),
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
    this.stopped = true;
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

const running = /* @__PURE__ */ behavior<Sequencer, undefined, Task | Failure>({
  start: (stage) => stage.request(Infinity),
  onNext(task): void {
    if (typeof task !== 'function') return this.arg.failNow(task.error);
    try {
      if (!this.arg.stopped) task();
    } catch (error) {
      this.arg.failNow(error);
    }
  },
});
