import type { Outlet } from '../src/drains/outlet.js';
import { nameOf, type Label } from '../src/stages/label.js';
import type { Stage } from '../src/stages/stage.js';
import type { BranchSnapshot } from './snapshot.js';

export interface Branch {
  readonly role: BranchSnapshot['role'];
  readonly position?: number | undefined;
  /** The branch's last node. */
  readonly node: Node;
}

/** Inner streams or calls that run side by side. */
export interface Work {
  readonly unit: 'inner stream' | 'call';
  readonly running: number;
  readonly limit: number;
  /** How many have been started in all, where the operator counts them. */
  readonly started?: number;
}

/** What is known of one source, operator or consumer. Unlike a snapshot it refers to the pipeline: do not keep it. */
export class Node {
  /** The user's label. */
  tag: string | undefined = undefined;
  demand: number | undefined = undefined;
  /** It keeps no count of demand, so its source's stands for its own. */
  passesDemand = false;
  /** Items that the next stage could take. */
  ready = 0;
  /** Items that it cannot hand over yet. */
  held = 0;
  ended = false;
  /** It reads something that can wait, so it may have more than `ready`. */
  pulls = false;
  work: Work | undefined = undefined;
  /** What else it waits for. */
  awaits: 'timer' | 'call' | 'destination' | 'cleanup' | 'connection' | 'subscriber' | undefined = undefined;
  /** It needs an item from each input. */
  needsAllInputs = false;
  /** Its groups or windows that hold items and have no demand, and how many of them have no subscriber. */
  unread: { groups: number; unsubscribed: number; items: number } | undefined = undefined;
  /** Lists the outlets of its subscribers, if it is shared. */
  subscribers: (() => Outlet<unknown>[]) | undefined = undefined;
  /** The node that stands for the same shared stream, and has its source. */
  original: Node | undefined = undefined;
  source: Node | undefined = undefined;
  readonly branches: Branch[] = [];

  constructor(
    public label: Label,
    /** The stage that gets its items, and that stage's node. A consumer has neither. */
    readonly sink?: Stage,
    readonly consumer?: Node,
  ) {}

  get name(): string {
    return nameOf(this.label);
  }

  get waiting(): number {
    return this.ready + this.held;
  }

  /** The nodes that it reads from. */
  get inputs(): Node[] {
    const inputs = this.branches.filter(({ role }) => role !== 'subscriber').map(({ node }) => node);
    return this.source ? [this.source, ...inputs] : inputs;
  }
}

/** Lists `start` and what `next` leads to, each once and the nearest first. */
export function reach(start: Node, next: (node: Node) => Node[] = (node): Node[] => node.inputs): Node[] {
  const found = new Set([start]);
  for (const node of found) for (const other of next(node)) found.add(other);
  return [...found];
}

/** How many items wait at a node and before it. */
export function waitingUpTo(last: Node): number {
  return reach(last).reduce((sum, node) => sum + node.waiting, 0);
}

/** Tells whether anything is there to be done: items that wait or are in a call, or a source that could give more. */
export function hasWork(end: Node): boolean {
  return reach(end).some((node) => {
    const { waiting, work, source, pulls, demand, inputs } = node;
    if (waiting > 0 || node.unread) return true;
    if (work?.unit === 'call') return work.running > 0 && source !== undefined;
    return pulls && demand === 0 && inputs.length === 0;
  });
}
