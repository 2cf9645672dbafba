// Reads the operators' objects from outside, so that they carry no code for it. Brackets reach a private field, and the
// compiler still checks its name and type.

import { Splitter } from '../operators/batch/splitter.js';
import { CombineLatest } from '../operators/combine/combine-latest.js';
import { Zipper } from '../operators/combine/zip.js';
import { ConcatEager } from '../operators/flatten/concat-map-eager.js';
import { PrefetchingPlan } from '../operators/flatten/concat-map.js';
import { ConcatPlan } from '../operators/flatten/concat-plan.js';
import { Expander } from '../operators/flatten/expand.js';
import { MapAsync } from '../operators/flatten/map-async.js';
import { MergeDrain } from '../operators/flatten/merge-drain.js';
import { Distributor } from '../operators/rails/distributor.js';
import { AsyncGeneratorSource } from '../operators/sources/generate-async.js';
import { Reaction } from '../operators/sources/promise.js';
import { UsingPlan } from '../operators/sources/using.js';
import { SubscriptionArbiter } from '../src/drains/arbiter.js';
import { Outlet } from '../src/drains/outlet.js';
import { Inlet } from '../src/fusion/inlet.js';
import { NONE } from '../src/protocol/fusion.js';
import { EMPTY } from '../src/protocol/sentinels.js';
import type { RingChain } from '../src/queues/ring-chain.js';
import { DeferredScalarSubscription } from '../src/stages/scalar.js';
import { endOf, SliceSubscription } from '../src/stages/slice.js';
import { IDLE, type Stage } from '../src/stages/stage.js';
import { PacedMulticaster } from '../src/subjects/paced-multicaster.js';
import { ReplayMulticaster } from '../src/subjects/replay-multicaster.js';
import { SubscriberList } from '../src/subjects/subscriber-list.js';
import { Alarm } from '../src/time/alarm.js';
import type { Node } from './node.js';
import type { Input } from './parts.js';

/**
 * The fields that several classes have, some of them in entry points that this one cannot import. The compiler
 * cannot check these names, so spec/inspect/fields.spec.ts does.
 */
interface Common {
  requested?: unknown;
  alarm?: unknown;
  full?: unknown;
  position?: unknown;
  multicaster?: unknown;
  subscribers?: unknown;
}

const CALLS = ['fromCallable', 'fromAction'];

/** Reads what an inlet holds for its operator. That counts as waiting at the stream that it reads, fused or not. */
export function readInlet(node: Node, { arg: inlet }: Stage): void {
  if (inlet instanceof Inlet && inlet['mode'] === NONE) node.ready += (inlet['queue'] as { size?: number })?.size ?? 0;
}

/** Reads the demand and the items of the subscription that an operator gave its downstream. */
export function readSubscription(node: Node, subscription: object): void {
  const { requested, producer } = subscription as Common & { producer?: Common };
  let demand = typeof requested === 'number' ? requested : undefined;
  if (subscription instanceof Outlet) {
    demand = subscription.credit;
    node.ready += (subscription.queue?.size ?? 0) + unreplayed(producer!);
  } else if (subscription instanceof SliceSubscription) {
    node.label ||= subscription.slice.items ? 'from' : 'range';
    node.ready += Math.max(0, endOf(subscription.slice) - placeIn(subscription));
  } else if (subscription instanceof DeferredScalarSubscription) {
    demand ??= Number(subscription['wanted']);
    if (subscription['held'] !== EMPTY) node.ready++;
    else if (subscription['work'] instanceof Reaction || CALLS.includes(node.name)) {
      node.work = { unit: 'call', running: 1, limit: 1 };
    }
  }
  // Below zero it counts items that were sent ahead, and those are counted where they stand.
  if (demand !== undefined) node.demand ??= Math.max(0, demand);
}

/** How far a subscriber of a replay is behind. */
function unreplayed({ multicaster, position }: Common): number {
  return multicaster instanceof ReplayMulticaster ? Math.max(0, multicaster.buffer.end - (position as number)) : 0;
}

/** A slice that is fused is read by the queue of an inlet further down, which has the position. */
function placeIn(subscription: SliceSubscription<unknown>): number {
  if (!subscription.missed) return subscription.index;
  for (let stage = subscription.downstream as Stage | undefined; stage; stage = stage.downstream as Stage) {
    if (!(stage.arg instanceof Inlet)) continue;
    const queue = stage.arg['queue'] as { index?: number; source?: { index?: number } } | undefined;
    return (queue?.source ?? queue)?.index ?? subscription.index;
  }
  return subscription.index;
}

/** What a subscription has in common with others to the same stream, if that is shared. */
export function sharedOf(parts: object[]): object | undefined {
  for (const part of parts) {
    const { subscribers } = part as Common;
    if (subscribers instanceof SubscriberList) return subscribers;
    if (part instanceof Splitter || part instanceof Distributor) return part;
  }
}

/** Reads what is particular to one object of an operator, and adds the inputs that no named field leads to. */
export function readPart(node: Node, part: object, inputs: Input[]): void {
  const { alarm, full, subscribers } = part as Common;
  if (alarm instanceof Alarm && alarm.pending) node.awaits = 'timer';
  if (full === true) node.awaits = 'destination';
  if (subscribers instanceof SubscriberList) node.subscribers = () => outletsOf(subscribers);
  const run = (inlets: Inlet<unknown>[], limit: number, started?: number): void => {
    for (const { sink } of inlets) inputs.push({ role: 'inner', stage: sink as Stage });
    node.work = { unit: 'inner stream', running: inlets.length, limit, ...(started && { started }) };
  };

  if (part instanceof MergeDrain) {
    node.ready += (part['queue']?.stored ?? 0) / 2;
    const limit = part.config.concurrency;
    node.work = { unit: 'inner stream', running: part['inners'].length, limit, started: part.outer.index };
  } else if (part instanceof ConcatEager) run(membersOf(part['line']), part.config.concurrency, part.outer.index);
  else if (part instanceof Expander) {
    node.held += part['frontier'].size;
    run(
      Array.from(part['running'], ({ inlet }) => inlet),
      part['concurrency'],
      part['index'],
    );
  } else if (part instanceof ConcatPlan || part instanceof PrefetchingPlan) {
    node.work = { unit: 'inner stream', running: Number(part.arbiter.active), limit: 1 };
  } else if (part instanceof MapAsync) {
    const running = part['running'].length;
    node.held += part['line'] ? Math.max(0, part['line'].size - running) : part['waiting'];
    node.work = { unit: 'call', running, limit: part['settings'].concurrency };
  } else if (part instanceof Zipper) {
    node.needsAllInputs = true;
    // The row that is being built has already taken an item from each of its first inputs.
    for (const input of inputs.slice(0, part['filled'])) input.taken = 1;
  } else if (part instanceof CombineLatest) node.ready += (part['queue']?.size ?? 0) / 2;
  else if (part instanceof SubscriptionArbiter && part.cleaning) node.awaits = 'cleanup';
  else if (part instanceof UsingPlan && part['pending']) node.awaits = part['used'] ? 'cleanup' : 'call';
  else if (part instanceof AsyncGeneratorSource && part.calling) node.awaits = 'call';
  else if (part instanceof Splitter) readGroups(node, part);
  else if (part instanceof PacedMulticaster) readShare(node, part);
}

function readShare(node: Node, multicaster: PacedMulticaster<unknown>): void {
  const pending = multicaster['pending'].queue?.size ?? 0;
  node.held += pending;
  if (pending > 0) node.awaits = 'subscriber';
  else if (multicaster['upstream'] === IDLE && node.name === 'publish') node.awaits = 'connection';
}

function readGroups(node: Node, splitter: Splitter): void {
  node.subscribers = () => [...splitter.live].filter(({ subscribed }) => subscribed).map(({ out }) => out!);
  for (const { out, subscribed, flow } of splitter.live) {
    if (out!.credit >= 0) continue;
    // The items of a group that has a subscriber are counted in that one's pipeline.
    if (!subscribed) node.held -= out!.credit;
    // One that has not been emitted yet is not the reader's fault.
    if (flow) continue;
    node.unread ??= { groups: 0, unsubscribed: 0, items: 0 };
    node.unread.groups++;
    node.unread.items -= out!.credit;
    if (!subscribed) node.unread.unsubscribed++;
  }
}

function outletsOf(subscribers: SubscriberList<unknown>): Outlet<unknown>[] {
  const outlets: Outlet<unknown>[] = [];
  subscribers.forEach(({ out }) => outlets.push(out));
  return outlets;
}

function membersOf<T>(queue: RingChain<T>): T[] {
  const members: T[] = [];
  for (let ring = queue.oldest; ring; ring = ring.next) {
    for (let i = 0; i < ring.filled; i++) members.push(ring.slots[(ring.head + i) % ring.slots.length]!);
  }
  return members;
}
