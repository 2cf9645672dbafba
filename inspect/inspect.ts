import { Connection } from '../operators/multicast/connection.js';
import type { Disposable } from '../src/disposables/disposable.js';
import { invalidArgument } from '../src/errors/arguments.js';
import { Consumer } from '../src/flowable/consumer.js';
import { endLinkOf, type EndLink } from '../src/flowable/end-link.js';
import { FlowableIterator } from '../src/flowable/iterator.js';
import type { Subscription } from '../src/protocol/protocol.js';
import { pendingCleanup } from '../src/stages/cleanup.js';
import type { Stage } from '../src/stages/stage.js';
import { Graph, isOver } from './graph.js';
import { mermaidOf } from './mermaid.js';
import type { Snapshot, StageSnapshot, Verdict } from './snapshot.js';
import { Summary } from './summary.js';
import { treeLines } from './tree.js';
import { cleanup, judge } from './verdict.js';

/** The end of a pipeline: a subscription, a connection, an iterator, or the promise or stream from a last stage. */
export type Inspectable =
  | Disposable
  | Pick<Subscription, 'cancel'>
  | AsyncIterator<unknown>
  | AsyncIterable<unknown>
  | Promise<unknown>
  | { getReader(): unknown };

/**
 * Takes a snapshot of a running pipeline, with a verdict on what it is waiting for. It changes nothing, and needs
 * nothing to have been switched on.
 *
 * @param handle What `subscribe` or `connect` returned, or `onSubscribe` got; an iterator of a Flowable; or the very
 * promise or stream that a last stage, such as `forEach` or `toReadable`, returned.
 *
 * @example
 * ```ts
 * import { flatMap, never, pipe, range } from 'rxflume';
 * import { inspect } from 'rxflume/inspect';
 *
 * const subscription = pipe(range(0, 200), flatMap(() => never())).subscribe();
 * console.log(inspect(subscription).verdict.text);
 * // flatMap is running 128 of 128 inner streams and none has ended; 72 items wait. Raise concurrency, or use mapAsync with key.
 * ```
 */
export function inspect(handle: Inspectable): Snapshot {
  const link = linkOf(handle);
  if (!link) {
    const expected = 'a subscription, an iterator, or what a last stage returned, from this copy of rxflume';
    throw invalidArgument('inspect', 'handle', expected, handle);
  }
  const end = link.end as Stage | undefined;
  if (end && !isOver(end)) return snapshotOf(new Graph(end).withSubscribers());
  if (end && pendingCleanup(end)) return printing(cleanup(new Graph(end).end), []);
  return printing({ kind: 'ended', text: 'The pipeline has ended, or was cancelled.' }, []);
}

function linkOf(handle: unknown): EndLink | undefined {
  if (typeof handle !== 'object' || !handle) return undefined;
  if (handle instanceof Consumer || handle instanceof FlowableIterator || handle instanceof Connection)
    return { end: handle.sink };
  // A TestSubscriber keeps its subscription under this name.
  const { subscription } = handle as { subscription?: unknown };
  return subscription instanceof Consumer ? linkOf(subscription) : endLinkOf(handle);
}

export function snapshotOf(graph: Graph): Snapshot {
  const finding = judge(graph);
  return printing(finding, new Summary(finding.node).stagesTo(graph.end));
}

/** The methods are not enumerable, so that the snapshot clones and compares as its JSON does. */
function printing({ kind, text }: Verdict, stages: StageSnapshot[]): Snapshot {
  const toString = { value: (): string => [text, ...treeLines(stages, '  ')].join('\n') };
  return Object.defineProperties({ verdict: { kind, text }, stages } as unknown as Snapshot, {
    toString,
    [Symbol.for('nodejs.util.inspect.custom')]: toString,
    toMermaid: { value: (): string => mermaidOf(stages) },
  });
}
