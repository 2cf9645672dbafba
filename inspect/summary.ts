import { waitingUpTo, type Branch, type Node } from './node.js';
import type { BranchSnapshot, StageSnapshot } from './snapshot.js';
import { siteOf } from './text.js';

/** How many unlike branches a stage shows, and how deeply branches nest. */
const MOST_BRANCHES = 8;
const MOST_LEVELS = 16;

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** Turns nodes into plain data, with branches that are alike counted and a long list of them cut short. */
export class Summary {
  /** The blamed node and those that lead to it, which are never left out. */
  private readonly path = new Set<Node>();

  constructor(private readonly blamed: Node) {
    for (let node: Node | undefined = blamed; node; node = node.consumer) this.path.add(node);
  }

  stagesTo(last: Node, level = 0): StageSnapshot[] {
    return chainOf(last)
      .reverse()
      .map((node) => this.stageOf(node, level));
  }

  private stageOf(node: Node, level: number): StageSnapshot {
    const site = siteOf(node);
    const stage: Mutable<StageSnapshot> = { name: node.name, waiting: finite(node.waiting) };
    if (node.tag !== undefined) stage.label = node.tag;
    if (site) stage.site = site;
    if (node.demand !== undefined) stage.demand = finite(node.demand);
    if (node.work) Object.assign(stage, { running: node.work.running, limit: finite(node.work.limit) });
    if (node.ended) stage.ended = true;
    if (node.original) stage.repeated = true;
    if (node === this.blamed) stage.blamed = true;

    const groups = groupAlike(node.branches, this.path);
    const shown = level < MOST_LEVELS ? this.choose(groups) : new Set<Branch[]>();
    const left = groups.filter((group) => !shown.has(group)).flat();
    if (shown.size > 0)
      stage.branches = groups.filter((group) => shown.has(group)).map((group) => this.branchOf(group, level));
    if (left.length > 0) {
      const waiting = left.reduce((sum, { node }) => sum + waitingUpTo(node), 0);
      stage.omitted = { branches: left.length, waiting: finite(waiting) };
    }
    return stage;
  }

  private branchOf(group: Branch[], level: number): BranchSnapshot {
    const { role, position, node } = group[0]!;
    const placed = position !== undefined && group.length === 1;
    return { role, ...(placed && { position }), count: group.length, stages: this.stagesTo(node, level + 1) };
  }

  /** Prefers the way to the blamed node, then branches that have no demand, then those where most waits. */
  private choose(groups: Branch[][]): Set<Branch[]> {
    if (groups.length <= MOST_BRANCHES) return new Set(groups);
    const ranked = groups.map((group) => {
      const { node } = group[0]!;
      const stuck = chainOf(node).some(({ demand }) => demand === 0);
      return { group, rank: this.path.has(node) ? 2 : Number(stuck), waiting: waitingUpTo(node) };
    });
    ranked.sort((a, b) => b.rank - a.rank || b.waiting - a.waiting);
    return new Set(ranked.slice(0, MOST_BRANCHES).map(({ group }) => group));
  }
}

function finite(count: number): number | 'unbounded' {
  return count === Infinity ? 'unbounded' : count;
}

function chainOf(last: Node): Node[] {
  const chain: Node[] = [];
  for (let node: Node | undefined = last; node; node = node.source) chain.push(node);
  return chain;
}

/** A branch on the way to the blamed node leads its group. The inputs of a short list keep their places. */
function groupAlike(branches: Branch[], path: Set<Node>): Branch[][] {
  const groups = new Map<string, Branch[]>();
  for (const branch of branches) {
    const position = branches.length <= MOST_BRANCHES || path.has(branch.node) ? branch.position : undefined;
    // Inner streams come from one callback, so their sites are taken to be the same.
    const key = `${branch.role} ${position} ${branch.role === 'inner' || siteOf(branch.node)} ${shapeOf(branch.node, 0)}`;
    const group = groups.get(key);
    if (!group) groups.set(key, [branch]);
    else if (path.has(branch.node)) group.unshift(branch);
    else group.push(branch);
  }
  return [...groups.values()];
}

/** Everything that a snapshot shows of a branch, but for the sites, which are costly to work out. */
function shapeOf(last: Node, level: number): string {
  const shapes = chainOf(last).map(({ name, tag, demand, waiting, work, ended, original, branches }) => {
    const nested = level < MOST_LEVELS ? branches.map(({ role, node }) => role + shapeOf(node, level + 1)) : [];
    return `${[name, JSON.stringify(tag), demand, waiting, work?.running, work?.limit, ended, !original]}(${nested})`;
  });
  return shapes.join('<');
}
