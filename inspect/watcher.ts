import { runCleanup } from '../src/errors/report.js';
import type { Stage } from '../src/stages/stage.js';
import { Alarm } from '../src/time/alarm.js';
import type { Scheduler } from '../src/time/scheduler.js';
import { Graph, isOver } from './graph.js';
import { snapshotOf } from './inspect.js';
import { hasWork } from './node.js';
import { Tripwires, type Signs } from './progress.js';
import type { Snapshot } from './snapshot.js';

export type Clock = Pick<Scheduler, 'now' | 'schedule'>;

/** A pipeline that is watched. A stalled one is often garbage, so enough is kept to report it once it is collected. */
interface Watched {
  readonly end: WeakRef<Stage>;
  suspicion: { readonly since: number; readonly signs: Signs; readonly snapshot: Snapshot } | undefined;
}

const LOOKS_PER_WAIT = 4;
const LONGEST_PERIOD = 60_000;

/** Looks at pipelines from time to time, and reports those that have stalled. */
export class Watcher {
  private readonly starting: Stage[] = [];
  private readonly watched = new Set<Watched>();
  private readonly wires = new WeakMap<Stage, Tripwires>();
  private readonly alarm: Alarm;

  constructor(
    private readonly after: number,
    private readonly onStall: (snapshot: Snapshot) => unknown,
    private readonly clock: Clock,
  ) {
    this.alarm = new Alarm(clock, () => this.lookAtAll(after));
  }

  /** The first look comes as soon as the code that subscribes has run. Most short pipelines are over by then. */
  add(end: Stage): void {
    if (this.starting.push(end) === 1) void Promise.resolve().then(() => this.admit());
    this.keepLooking();
  }

  /** Nothing more will happen, so whatever has work left has stalled. */
  reportAll(): void {
    this.lookAtAll(0);
  }

  stop(): void {
    this.starting.length = 0;
    this.alarm.clear();
    for (const pipeline of this.watched) this.forget(pipeline);
  }

  private admit(): void {
    for (const end of this.starting.splice(0)) {
      if (isOver(end)) continue;
      const pipeline = { end: new WeakRef(end), suspicion: undefined };
      this.watched.add(pipeline);
      this.look(pipeline, this.after);
    }
  }

  private keepLooking(): void {
    if (!this.alarm.pending) this.alarm.set(Math.min(this.after / LOOKS_PER_WAIT, LONGEST_PERIOD));
  }

  private lookAtAll(patience: number): void {
    this.admit();
    for (const pipeline of this.watched) this.look(pipeline, patience);
    if (this.watched.size > 0) this.keepLooking();
  }

  private look(pipeline: Watched, patience: number): void {
    const end = pipeline.end.deref();
    if (end ? isOver(end) : pipeline.suspicion?.signs.moved !== false) return this.forget(pipeline);
    // Other subscribers are left out here, or each client of a share would read all the rest at every look.
    if (end) this.review(pipeline, end, new Graph(end));
    const { suspicion } = pipeline;
    if (!suspicion || this.clock.now() - suspicion.since < patience) return;
    const snapshot = end ? snapshotOf(new Graph(end).withSubscribers()) : suspicion.snapshot;
    const onStall = this.onStall;
    this.forget(pipeline);
    runCleanup(() => onStall(snapshot));
  }

  /** Starts the wait again if something has moved, and ends it if there is nothing to do. */
  private review(pipeline: Watched, end: Stage, graph: Graph): void {
    const working = hasWork(graph.end);
    if (working && this.wires.get(end)?.movedIn(graph.end) === false) return;
    this.clear(pipeline);
    if (!working) return;
    const wires = new Tripwires(end, graph.end);
    this.wires.set(end, wires);
    pipeline.suspicion = { since: this.clock.now(), signs: wires.signs, snapshot: snapshotOf(graph) };
  }

  private clear(pipeline: Watched): void {
    const end = pipeline.end.deref();
    pipeline.suspicion = undefined;
    if (!end) return;
    this.wires.get(end)?.remove();
    this.wires.delete(end);
  }

  private forget(pipeline: Watched): void {
    this.clear(pipeline);
    this.watched.delete(pipeline);
  }
}
