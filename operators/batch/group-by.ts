import { branch, type Rule } from '../../src/stages/rule.js';
import { checkFunction, checkOptionalFunction, checkOptions, checkPositive } from '../../src/errors/arguments.js';
import { stageOperator } from '../../src/flowable/assembly.js';
import type { Cardinality } from '../../src/flowable/cardinality.js';
import { Flowable } from '../../src/flowable/flowable.js';
import { writeOnNext, type Overflow } from '../../src/drains/outlet.js';
import { overflowOption, type OverflowOptions } from '../../src/drains/overflow.js';
import { COMPLETE } from '../../src/protocol/sentinels.js';
import { listen } from '../../src/stages/sinks.js';
import { behavior, type Sink, type Stage } from '../../src/stages/stage.js';
import { Unicast } from '../../src/drains/unicast.js';
import { discard } from '../../src/stages/discard.js';
import { innerOf, type InnerInput } from '../sources/input.js';
import { Branch, Splitter } from './splitter.js';

/** The items that share a key, as a stream for one subscriber. */
export interface GroupedFlowable<out K, out T> extends Flowable<T> {
  readonly key: K;
}

/** The options of {@link groupBy}. The overflow options apply to each group. */
export interface GroupByOptions<T, K, E = T> extends OverflowOptions<NoInfer<E>> {
  /** Picks what goes into the group, in place of the item itself. */
  element?: ((value: T) => E) | undefined;
  /**
   * Completes a group when the returned stream emits or completes. It gets a copy of the group that it may subscribe
   * to, so `(group) => pipe(group, debounce(ms))` ends groups that have gone quiet.
   */
  duration?: ((group: GroupedFlowable<K, E>) => InnerInput) | undefined;
  /** How many groups may be open. One more completes the group that has gone longest without an item. */
  maxGroups?: number | undefined;
}

/**
 * Emits a stream for each key, with the items that have that key. Keys are compared as in a `Map`. After a group has
 * completed or been cancelled, the next item with its key opens a new one.
 *
 * A group allows one subscriber, and keeps its items until that one comes. Errors go to every group and to the stream
 * of groups. After a cancel, the source runs on until no group has a subscriber; a group that is cut short by this fails
 * with the code `ERR_ABANDONED` if it is subscribed later.
 *
 * ```text
 * source                -1--2--3--4-|
 * groupBy(x => x % 2)   -A--B-------|
 * A                      1-----3----|
 * B                         2-----4-|
 * ```
 *
 * **Backpressure:** reads 128 items at a time while any group has unmet demand, or while a new group is requested and
 * no subscribed one is 128 items behind. So slow groups slow the source, but never while another waits for items: then
 * they buffer, as do groups that wait their turn in `flatMap` or `concatMap`. The whole stream fails with a
 * `MissingBackpressureError` when a group passes its capacity, or when those not yet emitted hold over 1,000,000 items
 * in all (or the capacity, if that is more). A group that was emitted and never subscribed fails alone, and its key is
 * ignored from then on. A subscriber that stops reading its group until a key not yet seen comes should buffer it, with
 * `onBackpressureBuffer`, or it holds that key back.
 *
 * @example
 * ```ts
 * import { flatMap, groupBy, map, pipe, range, toList } from 'rxflume';
 *
 * pipe(
 *   range(1, 4),
 *   groupBy((n) => (n % 2 ? 'odd' : 'even')),
 *   flatMap((group) => pipe(group, toList(), map((items) => `${group.key}: ${items}`))),
 * ).subscribe(console.log);
 * // odd: 1,3
 * // even: 2,4
 * ```
 */
export function groupBy<T, K, E = T>(
  key: (value: T) => K,
  options?: GroupByOptions<T, K, E>,
): <C extends Cardinality>(
  source: Flowable<T, C>,
) => Flowable<GroupedFlowable<K, E>, C extends 'many' ? Cardinality : C> {
  checkFunction('groupBy', 'key', key);
  const { element, duration, maxGroups = Infinity } = checkOptions('groupBy', options);
  checkOptionalFunction('groupBy', 'element', element);
  checkOptionalFunction('groupBy', 'duration', duration);
  checkPositive('groupBy', 'maxGroups', maxGroups);
  const overflow = overflowOption('groupBy', options);
  const tracked = duration !== undefined || maxGroups !== Infinity;
  return stageOperator('groupBy', grouping, { key, element, duration, maxGroups, tracked, overflow } as Config);
}

interface Config {
  readonly key: (value: unknown) => unknown;
  readonly element: ((value: unknown) => unknown) | undefined;
  readonly duration: ((group: GroupedFlowable<unknown, unknown>) => InnerInput) | undefined;
  readonly maxGroups: number;
  /** Groups must be told of each item, for one of those two options. */
  readonly tracked: boolean;
  readonly overflow: Overflow<unknown>;
}

class Group extends Branch {
  /** Its neighbours in order of use. */
  older: Group | undefined = undefined;
  newer: Group | undefined = undefined;
  /** The duration's subscription, and the copy of the group that it reads. */
  watch: Sink<unknown> | undefined = undefined;
  copy: Unicast<unknown> | undefined = undefined;

  constructor(
    private readonly groups: Groups,
    readonly key: unknown,
  ) {
    super(groups.splitter);
    Object.assign(this.flow!, { key });
  }

  protected override cancelled(): void {
    this.groups.remove(this);
  }
}

class Groups {
  readonly splitter: Splitter;
  private readonly byKey = new Map<unknown, Group>();
  /** The groups with small integer keys again: reading an array costs far less than a Map look-up. */
  private readonly byIndex: (Group | undefined)[] = [];
  private oldest: Group | undefined = undefined;
  private newest: Group | undefined = undefined;

  constructor(private readonly stage: Stage<Config, Groups>) {
    this.splitter = new Splitter(stage.downstream, 'groupBy', stage.arg.overflow);
  }

  start(): void {
    const { stage } = this;
    const cancel = (): void => {
      stage.cancel();
      for (const group of this.byKey.values()) this.remove(group);
    };
    this.splitter.start({
      readsFrom: stage,
      request: (n) => stage.upstream.request(n),
      cancel,
      liveSource: () => stage.liveSource(),
    });
  }

  find(key: unknown): Group | undefined {
    return isIndex(key) ? this.byIndex[key] : this.byKey.get(key);
  }

  route(key: unknown, value: unknown): void {
    try {
      const group = this.find(key);
      if (group === undefined) this.open(key, value);
      else {
        group.push(value);
        if (this.stage.arg.tracked) this.touch(group, value);
      }
    } catch (error) {
      return this.splitter.end(error);
    }
    this.splitter.consumed();
  }

  /** Opens a group with its first item. It may throw. */
  open(key: unknown, value: unknown): void {
    const { splitter, byKey } = this;
    if (splitter.accepting && byKey.size >= this.stage.arg.maxGroups) this.expire(this.oldest!);
    if (!splitter.accepting) return discard(this.stage, value);
    const group = new Group(this, key);
    byKey.set(key, group);
    if (isIndex(key)) this.byIndex[key] = group;
    this.link(group);
    splitter.emit(group);
    group.push(value);
    if (byKey.get(key) === group) this.limit(group, value);
  }

  /** Notes that a group has had an item, for `maxGroups` and `duration`. */
  touch(group: Group, value: unknown): void {
    if (this.byKey.get(group.key) !== group) return;
    this.unlink(group);
    this.link(group);
    if (group.copy?.subscribed) group.copy.out.onNext(value);
  }

  remove(group: Group): void {
    if (this.byKey.get(group.key) !== group) return;
    this.byKey.delete(group.key);
    if (isIndex(group.key)) this.byIndex[group.key] = undefined;
    this.unlink(group);
    group.watch?.cancel();
    group.copy?.out.onComplete();
  }

  private limit(group: Group, first: unknown): void {
    const { duration } = this.stage.arg;
    if (!duration) return;
    const expire = (): void => this.expire(group);
    const watch = (group.watch = listen(this.stage.downstream, expire, (error) => this.splitter.end(error), expire));
    const copy = (group.copy = new Unicast('groupBy', { stop(): void {} }));
    copy.out.onNext(first);
    const flow = Object.assign(new Flowable((sink) => copy.attach(sink), undefined, 'groupBy'), { key: group.key });
    const signals = innerOf('groupBy', duration(flow));
    if (!watch.done) signals.attach(watch);
  }

  private expire(group: Group): void {
    this.remove(group);
    group.complete();
  }

  private link(group: Group): void {
    group.older = this.newest;
    if (this.newest) this.newest.newer = group;
    else this.oldest = group;
    this.newest = group;
  }

  private unlink(group: Group): void {
    const { older, newer } = group;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    group.older = group.newer = undefined;
  }
}

function isIndex(key: unknown): key is number {
  return typeof key === 'number' && (key & 1023) === key;
}

function failOver(stage: Stage<Config, Groups>, value: unknown, error: unknown): void {
  discard(stage, value);
  stage.state.splitter.end(error);
}

const grouping = /* @__PURE__ */ behavior<Config, Groups>({
  start(stage): void {
    (stage.state = new Groups(stage)).start();
  },
  onNext(value): void {
    if (this.done) return;
    const { key: keyOf, element } = this.arg;
    let key: unknown;
    try {
      key = keyOf(value);
      if (element !== undefined && !this.done) value = element(value);
    } catch (error) {
      return failOver(this, value, error);
    }
    this.state.route(key, value);
  },
  error: (stage, error) => stage.state.splitter.end(error),
  complete: (stage) => stage.state.splitter.end(COMPLETE),
});

/** An item for a group with unbounded demand goes straight to that group's outlet. */
export const groupByRule: Rule = {
  name: 'groupBy',
  behavior: grouping,
  last: true,
  item(step) {
    const [key, out, label] = [step.local('groupKey'), step.local('group'), step.local('grouping')];
    const [groups, element] = [step.field('state'), step.option('element')];
    const direct = `${writeOnNext(out)}\n${groups}.splitter.consumed();`;
    return `${label}: {
      let ${key};
      try {
        ${key} = ${step.option('key')}(value);
        if (${element} !== undefined && !${step.stage}.done) value = ${element}(value);
      } catch (error) {
        ${step.use('failOver', failOver)}(${step.stage}, value, error);
        break ${label};
      }
      const ${out} = ${step.option('tracked')} ? undefined : ${groups}.find(${key})?.out;
      ${branch(`${out}?.requested === Infinity`, direct, `${groups}.route(${key}, value);`)}
    }`;
  },
};
