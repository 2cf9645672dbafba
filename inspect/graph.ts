import { ForEachLoop } from '../operators/consume/for-each.js';
import { Outcome } from '../operators/consume/outcome.js';
import { Connection } from '../operators/multicast/connection.js';
import { backlogging, Outlet } from '../src/drains/outlet.js';
import { PullDrain } from '../src/drains/pull-drain.js';
import { FlowableIterator } from '../src/flowable/iterator.js';
import { Inlet } from '../src/fusion/inlet.js';
import { nameOf } from '../src/stages/label.js';
import { IDLE, Stage } from '../src/stages/stage.js';
import { tearingDown } from '../src/stages/teardown.js';
import { readInlet, readPart, readSubscription, sharedOf } from './figures.js';
import { Node } from './node.js';
import { partsOf, stageOf, type Input } from './parts.js';

/** Their stages have the user's label as their `state`. */
const LABELLED = ['checkpoint', 'log', 'measure'];
/** They run as a `flatMap` over the list of their inputs, which is no stage of the user's. */
const JOINING = ['merge', 'mergeDelayError', 'mergeWith', 'concatEager', 'sequential', 'fromRails'];

/** The stack of the call that started each pipeline, while sites are recorded. */
export const endOrigins = /* @__PURE__ */ new WeakMap<object, Error>();

/** The nodes of a pipeline. Loops build it, so any depth will do. */
export class Graph {
  /** The consumer. */
  readonly end: Node;
  /** Each node comes after its consumer. */
  private readonly nodes: Node[] = [];
  /** The node that each subscription, and each part that subscriptions share, was first met at. */
  private readonly owners = new Map<object, Node>();
  private readonly stages = new Set<Stage>();
  /** The sources that `multicast` and `parallel` share, which may have no reader to lead to them. */
  private readonly lent: [Node, Stage][] = [];

  constructor(end: Stage) {
    this.end = this.addPipeline(end);
  }

  /** Adds the pipelines of the other subscribers of its shared streams. */
  withSubscribers(): this {
    // The list grows during the loop, so their own shared streams get their turn.
    for (const node of this.nodes) {
      for (const out of node.subscribers?.() ?? []) {
        const other = this.owners.has(out) ? undefined : lastStage(out.downstream as Stage);
        if (other && !this.stages.has(other)) node.branches.push({ role: 'subscriber', node: this.addPipeline(other) });
      }
    }
    return this;
  }

  /** The node for one subscriber's side of a shared stream. */
  nodeOf(out: Outlet<unknown>): Node | undefined {
    return this.owners.get(out);
  }

  private addPipeline(end: Stage): Node {
    const consumer = consumerOf(end);
    const unread: Node[] = [];
    const first = this.nodes.push(consumer);
    const origin = endOrigins.get(end);
    if (origin) consumer.label = { name: consumer.name, origin };
    if (end.state instanceof Connection) this.readParts(consumer, end.arg as object, unread);
    // An iterator subscribes at its first read.
    else if (end.upstream !== IDLE || end.label !== '')
      unread.push((consumer.source = new Node(end.label, end, consumer)));
    for (let node; (node = unread.pop() ?? this.unreached());) {
      this.nodes.push(node);
      this.read(node, unread);
    }
    for (const node of this.nodes.slice(first).reverse()) if (node.passesDemand) node.demand ??= node.source?.demand;
    return consumer;
  }

  private unreached(): Node | undefined {
    while (this.lent.length > 0) {
      const [owner, stage] = this.lent.pop()!;
      if (this.stages.has(stage)) continue;
      const node = new Node(stage.label, stage, owner);
      owner.branches.push({ role: 'input', node });
      return node;
    }
  }

  /** Follows a node's sink upstream, past the stages that belong to the same operator, to its subscription. */
  private read(node: Node, unread: Node[]): void {
    let stage = node.sink!;
    readInlet(node, stage);
    for (;;) {
      this.stages.add(stage);
      node.label ||= stage.label;
      if (stage.done) {
        node.label ||= 'from';
        node.ended = true;
        return;
      }
      const { upstream } = stage;
      const backlog = backlogInput(upstream);
      if (backlog) readSubscription(node, upstream);
      const next = backlog ?? stageOf(upstream) ?? generatorInput(node, upstream);
      if (!next) {
        readSubscription(node, upstream);
        node.label ||= node.consumer!.label;
        node.pulls = upstream instanceof PullDrain || 'pending' in upstream;
        return this.readParts(node, upstream, unread);
      }
      if (next.behavior === tearingDown) this.lent.push([node, next.state as Stage]);
      // The second case is the `onSubscribe` hook's subscriber, which stands in front of the last stage.
      if (backlog || next !== upstream || isHelper(next, node)) stage = next;
      else {
        if (LABELLED.includes(node.name) && typeof next.state === 'string') node.tag = next.state;
        node.passesDemand = true;
        unread.push((node.source = new Node(next.label, next, node)));
        return;
      }
    }
  }

  private readParts(node: Node, subscription: object, unread: Node[]): void {
    const { parts, inputs } = partsOf(subscription);
    const shared = sharedOf(parts);
    node.original = shared && this.owners.get(shared);
    if (subscription !== shared) this.owners.set(subscription, node);
    if (node.original) return;
    if (shared) this.owners.set(shared, node);
    for (const part of parts) readPart(node, part, inputs);
    const added = this.addInputs(node, inputs);
    // The source is read first, so that a shared stream is shown in full on the main line.
    for (const input of added.reverse()) if (input !== node.source) unread.push(input);
    if (node.source) unread.push(node.source);
  }

  private addInputs(node: Node, all: Input[]): Node[] {
    const inputs = all.filter(({ stage }) => stage.upstream !== IDLE || stage.label !== '');
    // What `retry`, `timeout` or `concat` is running is its source, since it has no other.
    const source =
      inputs.find(({ role }) => role === 'source') ?? inputs.find(({ role }) => role === 'inner' && !node.work);
    const added: Node[] = [];
    let position = 0;
    for (const input of inputs) {
      const { role, stage, taken = 0 } = input;
      if (input === source && stage.done && JOINING.includes(node.name)) continue;
      const next = new Node(stage.label, stage, node);
      next.ready = taken;
      added.push(next);
      if (input === source) node.source = next;
      else if (JOINING.includes(node.name) && role === 'inner') node.branches.push({ role: 'input', node: next });
      else if (role === 'input') node.branches.push({ role, position: ++position, node: next });
      else node.branches.push({ role: role === 'source' ? 'input' : role, node: next });
    }
    return added;
  }
}

/** A source may end while `forEach` is still busy with its last item, and a share while it still holds items. */
export function isOver({ done, arg, state }: Stage): boolean {
  const loop = arg instanceof Inlet && arg['owner'];
  if (loop instanceof ForEachLoop) return loop['done'];
  return state instanceof Connection ? state.isDisposed : done;
}

/** A stage that an operator put behind its own subscription: one with no name, or the count of a `share`. */
function isHelper(stage: Stage, node: Node): boolean {
  return stage.label === '' || node.name === '' || (node.name.startsWith('share') && nameOf(stage.label) === node.name);
}

function backlogInput(subscription: object): Stage | undefined {
  const input = subscription instanceof Outlet ? subscription['producer'].readsFrom : undefined;
  return input instanceof Stage && input.behavior === backlogging ? input : undefined;
}

/** `generateAsync` runs as a `using` around a generator, and is shown as one stage. */
function generatorInput(node: Node, subscription: object): Stage | undefined {
  const stage = node.name === 'generateAsync' ? partsOf(subscription).inputs[0]?.stage : undefined;
  return stage?.done === false ? stage : undefined;
}

function lastStage(first: Stage | undefined): Stage | undefined {
  let stage = first;
  while (stage?.downstream) stage = stage.downstream as Stage;
  return stage;
}

function consumerOf({ arg, state }: Stage): Node {
  if (arg instanceof Outcome) return new Node(arg.name);
  if (arg instanceof FlowableIterator) return new Node(typeof state === 'string' ? state : 'iterator');
  if (state instanceof Connection) return new Node((arg as { name: string }).name);
  if (!(arg instanceof Inlet)) return new Node('subscribe');
  const loop = arg['owner'];
  if (!(loop instanceof ForEachLoop)) return new Node('parallel');
  const node = new Node('forEach');
  node.work = { unit: 'call', running: Number(loop['busy']), limit: 1 };
  return node;
}
