import type { Graph } from './graph.js';
import { hasWork, reach, waitingUpTo, type Node } from './node.js';
import type { Verdict } from './snapshot.js';
import { formatCount, plural, printable, siteOf } from './text.js';

/** A verdict, and the node that it is about. */
export interface Finding extends Verdict {
  readonly node: Node;
}

/** Says why a node that has demand emits nothing, if it knows. */
type Rule = (node: Node, graph: Graph) => Finding | undefined;

/** The causes that explain most come first. */
const RULES: Rule[] = [slowSubscriber, full, pendingCall, blocked, unreadGroup, missingInput, fullSerial];

/** Follows unmet demand from the consumer towards the sources, and picks the likeliest cause on the way. */
export function judge(graph: Graph): Finding {
  const { end } = graph;
  if (end.work?.running) return runningCallback(end);
  // The end of a connection is the shared stream itself.
  if (end.subscribers) {
    const found = slowSubscriber(end, graph) ?? deserted(end);
    if (found) return found;
  } else if (!end.source || (!isWanted(end.source) && !end.source.ended)) return noDemand(end);
  // The nearer a source, the nearer the root of the trouble.
  const wanted = reach(end, wantedInputs).reverse();
  for (const rule of RULES) {
    for (const node of wanted) {
      const found = rule(node, graph);
      if (found) return found;
    }
  }
  return quiet(end);
}

function isWanted(node: Node): boolean {
  return !node.ended && node.demand !== 0 && node.ready === 0;
}

function wantedInputs(node: Node): Node[] {
  return node.original ? [node.original] : node.inputs.filter(isWanted);
}

function finding(kind: Verdict['kind'], node: Node, cause: string, waiting: number, remedy: string): Finding {
  const count = waiting === Infinity ? 'endless items' : plural(waiting, 'item');
  const items = waiting > 0 ? `; ${count} wait${waiting === 1 ? 's' : ''}` : '';
  return { kind, node, text: `${title(node)} ${cause}${items}. ${remedy}` };
}

function title(node: Node): string {
  const site = siteOf(node);
  // In a bundle it is a list of frames, which would bury the sentence.
  return site && !site.includes(' < ') ? `${node.name} (${printable(site)})` : node.name;
}

function runningCallback(end: Node): Finding {
  const remedy = 'If it never does, give the work in it a timeout.';
  return finding('pending-call', end, 'is waiting for its callback to settle', waitingUpTo(end), remedy);
}

function noDemand(end: Node): Finding {
  if (end.name === 'toWritableStream') return destination(end);
  const [cause, remedy] =
    end.name === 'subscribe'
      ? ['has a subscriber that requests nothing', 'Call request(n) on its subscription, or cancel it.']
      : end.name === 'iterator'
        ? ['is not being read', 'Let the loop go on, or call next() or return().']
        : ['requests nothing, because its stream is not being read', 'Read the stream, or close it.'];
  return finding('no-demand', end, cause, waitingUpTo(end), remedy);
}

function deserted(end: Node): Finding | undefined {
  if (end.subscribers!().some((out) => out.credit > 0)) return;
  const remedy = 'Subscribe to it, or dispose the connection.';
  return finding('no-demand', end, 'has no subscriber that requests anything', waitingUpTo(end), remedy);
}

function slowSubscriber(node: Node, graph: Graph): Finding | undefined {
  const all = node.awaits === 'subscriber' ? node.subscribers!() : [];
  const slowest = all.filter((out) => out.credit <= 0);
  if (slowest.length === 0) return;
  const others = slowest.length > 1 ? `, like ${plural(slowest.length - 1, 'other')}` : '';
  const path = pathFrom(graph.nodeOf(slowest[0]!));
  const cause = `is held by the slowest of its ${formatCount(all.length)} subscribers, which requests nothing${others}${path}`;
  const remedy = 'Give that one onBackpressureBuffer, onBackpressureDrop or onBackpressureLatest, or cancel it.';
  return finding('slow-subscriber', node, cause, node.held + (node.source ? waitingUpTo(node.source) : 0), remedy);
}

/** Names the stages from a subscriber's side of a shared stream to its consumer. */
function pathFrom(side: Node | undefined): string {
  const readers: Node[] = [];
  for (let reader = side?.consumer; reader; reader = reader.consumer) readers.push(reader);
  const names = readers.map((reader) => (reader.consumer ? reader.name : title(reader)));
  if (names.length > 5) names.splice(3, names.length - 4, '…');
  return names.length > 0 ? `: ${names.join(' → ')}` : '';
}

/** How many items wait for a place among a node's inner streams, or nothing if it has room or needs none. */
function shutOut(node: Node): number | undefined {
  const { work, source, held } = node;
  if (work?.unit !== 'inner stream' || work.running < work.limit) return;
  const waiting = held + (source ? waitingUpTo(source) : 0);
  return waiting > 0 || source?.ended === false ? waiting : undefined;
}

function full(node: Node): Finding | undefined {
  const waiting = shutOut(node);
  if (waiting === undefined || node.work!.started === undefined) return;
  const { running, limit, started } = node.work!;
  const none = started === running ? ' and none has ended' : '';
  const cause = `is running ${formatCount(running)} of ${plural(limit, 'inner stream')}${none}`;
  const remedy = ['flatMap', 'mergeMap'].includes(node.name)
    ? 'Raise concurrency, or use mapAsync with key.'
    : 'Raise concurrency.';
  return finding('concurrency', node, cause, waiting, remedy);
}

/** `concatMap` is always full, so whatever holds up its inner stream says more. */
function fullSerial(node: Node): Finding | undefined {
  const waiting = shutOut(node);
  if (waiting === undefined || !hasWork(node.source!)) return;
  const remedy = 'If that one is endless, use flatMap or switchMap.';
  return finding('concurrency', node, 'is waiting for its one inner stream to end', waiting, remedy);
}

function unreadGroup(node: Node): Finding | undefined {
  if (!node.unread) return;
  const { groups, unsubscribed, items } = node.unread;
  const noun = node.name === 'groupBy' ? 'group' : 'window';
  const never = unsubscribed > 0 ? ` (${formatCount(unsubscribed)} with no subscriber)` : '';
  const remedy = `Read every ${noun}, as flatMap does, or cancel those that you do not need.`;
  return finding('unread-group', node, `has ${plural(groups, noun)} that nobody is reading${never}`, items, remedy);
}

function pendingCall(node: Node): Finding | undefined {
  const { work, source, consumer } = node;
  if (work?.unit !== 'call' || work.running === 0) return;
  const what = source ? plural(work.running, 'call') : node.name === 'from' ? 'a promise' : 'its call';
  const remedy = source
    ? 'If one never does, give the work in the callback a timeout.'
    : 'If it never does, add timeout.';
  // The items that wait for an inner stream stand before the operator that runs it.
  let last = node;
  for (let next = consumer; next; next = next.consumer) last = next;
  const runner = node.name === 'from' && consumer?.branches.some((it) => it.node === node && it.role === 'inner');
  return finding(
    'pending-call',
    runner ? consumer! : node,
    `is waiting for ${what} to settle`,
    waitingUpTo(last),
    remedy,
  );
}

/** An operator that waits for something outside the pipeline. */
function blocked(node: Node): Finding | undefined {
  const { source, awaits } = node;
  if (node.original || !node.consumer || wantedInputs(node).some((input) => input === source)) return;
  const say = (kind: Verdict['kind'], cause: string, remedy: string): Finding =>
    finding(kind, node, cause, waitingUpTo(node), remedy);
  if (awaits === 'cleanup') return cleanup(node);
  if (awaits === 'connection') return say('quiet', 'is not connected', 'Call connect(), or add refCount.');
  if (awaits === 'timer') return timer(node);
  if (awaits === 'destination') return destination(node);
  if (source?.ended !== false || node.branches.length > 0) return;
  if (node.name !== 'lift') return destination(node);
  return say('no-demand', 'has demand and requests nothing', 'Make its operator call request(n) on its source.');
}

function timer(node: Node): Finding {
  return finding('timer', node, 'is waiting for its timer', waitingUpTo(node), 'It goes on when that fires.');
}

function destination(node: Node): Finding {
  const remedy = 'Check that the stream, thread or server behind it is at work.';
  return finding('destination', node, 'takes no more until its destination does', waitingUpTo(node), remedy);
}

export function cleanup(node: Node): Finding {
  const remedy = 'If it never does, look for an await that hangs in a finally block or a release function.';
  return finding('cleanup', node, 'is waiting for asynchronous clean-up to finish', 0, remedy);
}

function missingInput(node: Node): Finding | undefined {
  if (!node.needsAllInputs) return;
  const missing = node.branches.find(({ node: input }) => isWanted(input));
  const waiting = waitingUpTo(node);
  if (!missing || waiting === 0) return;
  const cause = `is waiting for input ${missing.position} of ${node.branches.length}, ${title(missing.node)}`;
  const remedy = 'Make that input emit or end, or use combineLatest or withLatestFrom.';
  return finding('missing-input', node, cause, waiting, remedy);
}

function quiet(end: Node): Finding {
  let node = end;
  const seen = new Set([end]);
  for (;;) {
    const signals = node.branches.filter(({ role }) => role === 'signal').map(({ node }) => node);
    const inputs = wantedInputs(node).filter((input) => !seen.has(input));
    const next = inputs.find((input) => !signals.includes(input)) ?? inputs[0];
    if (!next) break;
    seen.add((node = next));
  }
  if (node.name === 'timer' || node.name === 'interval') return timer(node);
  if (node.awaits === 'call') {
    return finding('pending-call', node, 'is waiting for its call to settle', 0, 'If it never does, add timeout.');
  }
  return finding('quiet', node, 'has demand and is quiet', 0, 'Nothing holds it back; if it should emit, look there.');
}
