import { attachStage, type Link } from '../src/flowable/assembly.js';
import type { Consumer } from '../src/flowable/consumer.js';
import type { Flowable } from '../src/flowable/flowable.js';
import { Callbacks, calling } from '../src/flowable/subscribe.js';
import { discarderOf } from '../src/stages/discard.js';
import { completeEmpty, DeferredScalarSubscription } from '../src/stages/scalar.js';
import { endOf, type Slice } from '../src/stages/slice.js';
import { IDLE, type Sink, type Stage } from '../src/stages/stage.js';
import { Step } from '../src/stages/step.js';
import { Code } from './code.js';
import { generating } from './generating.js';
import { RULES } from './rules.js';
import { MOST_STEPS, rootOf, shapeOf, titleOf, type Root, type Shape } from './shape.js';
import { tuning } from './tuning.js';
import { writeInline } from './write-inline.js';

type Run = (source: Flowable<unknown>, sink: Sink<never>) => boolean;

/** A node in the tree of the shapes that have been seen, which is read from a stream's last step to its source. */
class Node {
  /** By the number of the step's rule. */
  readonly steps: (Node | undefined)[] = [];
  just: Node | undefined = undefined;
  range: Node | undefined = undefined;
  array: Node | undefined = undefined;
  subscriptions = 0;
  run: Run | undefined = undefined;

  constructor() {
    nodes++;
  }
}

const MOST_NODES = 4096;
/** Longer slices are worth stages, whose compiled loop has the callbacks inlined. */
const LONGEST_SLICE = 256;
const STANDALONE = RULES.map((rule) => rule?.standalone === true);
const REDUCES = RULES.map((rule) => rule?.result !== undefined);

let nodes = 0;
let tree = new Node();

export function forgetShapes(): void {
  nodes = 0;
  tree = new Node();
}

/**
 * Runs a short synchronous stream with no stages, whose handshake would cost more than its items. Streams of one shape
 * share the code, since telling their callbacks apart would cost more again.
 */
export function runDirect(source: Flowable<unknown>, sink: Sink<never>): boolean {
  if (!REDUCES[(source.data as Link).behavior.rule!] && !wantsAll(sink as Stage)) return false;
  if (nodes > MOST_NODES) forgetShapes();
  let node = tree;
  let root = source;
  for (let steps = 0; root.start === attachStage; root = root.parent!) {
    const rule = (root.data as Link).behavior.rule!;
    if (!STANDALONE[rule] || ++steps > MOST_STEPS) return false;
    node = node.steps[rule] ??= new Node();
  }
  const kind = rootOf(root);
  if (kind === undefined || (kind !== 'just' && lengthOf(root.data as Slice) > LONGEST_SLICE)) return false;
  node = leafOf(node, kind);
  if (node.run === undefined && ++node.subscriptions >= tuning.hotShape) node.run = compile(source);
  return node.run !== undefined && discarderOf(sink) === undefined && node.run(source, sink);
}

function compile(source: Flowable<unknown>): Run | undefined {
  return generating(() => writeRun(shapeOf(source)!));
}

function leafOf(node: Node, root: Root): Node {
  if (root === 'just') return (node.just ??= new Node());
  return root === 'range' ? (node.range ??= new Node()) : (node.array ??= new Node());
}

function lengthOf(slice: Slice): number {
  return endOf(slice) - slice.start;
}

/** True for a sink that is sure to request everything as it is subscribed. */
function wantsAll(sink: Stage): boolean {
  if (sink.behavior === calling) return (sink.arg as Consumer).subscriber instanceof Callbacks;
  return sink.step === Step.PASS;
}

/** A stream that ends in a reducer holds its result until that is requested. Any other needs unbounded demand. */
function writeRun(shape: Shape): Run {
  const code = new Code();
  const reduces = shape.steps.at(-1)!.result !== undefined;
  const end = reduces ? 'result' : 'sink';
  const subscription = reduces
    ? `(result = new ${code.use('DeferredScalarSubscription', DeferredScalarSubscription)}(sink))`
    : code.use('IDLE', IDLE);
  const body = writeInline(code, shape, {
    suffix: '',
    input: 'stream',
    mismatch: 'return false;',
    cancelled: `${end}.done`,
    abort: 'return true;',
    fail: `${reduces ? 'result.fail' : 'sink.onError'}(error);\nreturn true;`,
    start: `sink.onSubscribe(${subscription});\nif (${end}.done) return true;`,
    emit: () => (reduces ? 'result.resolve(value);\nreturn true;' : 'sink.onNext(value);'),
  });
  const text = `return function compiledStream(stream, sink) {
      ${reduces ? 'let result;' : ''}
      ${body}
      ${reduces ? `${code.use('completeEmpty', completeEmpty)}(result)` : 'sink.onComplete()'};
      return true;
    };`;
  return code.build(titleOf(shape), text);
}
