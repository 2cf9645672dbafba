import fc from 'fast-check';
import { SpscArrayQueue, SpscLinkedArrayQueue } from '../../../index.js';
import { collectGarbage } from '../../support/garbage.js';
import { wrong } from '../../support/scenario-row.js';

type Queue = SpscArrayQueue<unknown> | SpscLinkedArrayQueue<unknown>;

const NOTHING = Symbol('nothing');
const value = fc.oneof(fc.constantFrom(undefined, null, NaN), fc.nat());

/** Each step does the same to the queue and to the array, and returns both answers. */
const STEPS: Record<string, (queue: Queue, model: unknown[], room: number, a: unknown, b: unknown) => unknown[]> = {
  offer: (queue, model, room, a) => [queue.offer(a), room >= 1 && model.push(a) > 0],
  offerPair: (queue, model, room, a, b) => [queue.offerPair(a, b), room >= 2 && model.push(a, b) > 0],
  poll: (queue, model) => [queue.poll(NOTHING), model.length > 0 ? model.shift() : NOTHING],
  peek: (queue, model) => [queue.peek(NOTHING), model.length > 0 ? model[0] : NOTHING],
  clear: (queue, model) => [queue.clear(), void model.splice(0)],
  replaceNewest: (queue, model, _, a) =>
    queue instanceof SpscLinkedArrayQueue && model.length > 0
      ? [queue.replaceNewest(a), model.splice(-1, 1, a)[0]]
      : [],
};

const name = fc.oneof(
  { weight: 20, arbitrary: fc.constantFrom('offer', 'offerPair', 'poll', 'poll', 'poll', 'peek', 'replaceNewest') },
  fc.constant('clear'),
);

test.each([
  ['SpscArrayQueue', (size: number) => new SpscArrayQueue(size)],
  ['SpscLinkedArrayQueue', (size: number) => new SpscLinkedArrayQueue(size)],
])('%s matches an array', (_, make) => {
  const steps = fc.array(fc.tuple(name, value, value), { maxLength: 150, size: 'max' });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), steps, (size, steps) => {
      const queue: Queue = make(size);
      const capacity = queue instanceof SpscArrayQueue ? 2 ** Math.ceil(Math.log2(size)) : Infinity;
      const model: unknown[] = [];
      return steps.every(([name, a, b]) => {
        const [actual, expected] = STEPS[name](queue, model, capacity - model.length, a, b);
        return Object.is(actual, expected) && queue.size === model.length && queue.isEmpty() === (model.length === 0);
      });
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('the linked queue keeps its order over many of its largest rings', () => {
  const queue = new SpscLinkedArrayQueue<number>();
  const polled: unknown[] = [];
  for (let i = 0; i < 20_000; i++) if (queue.offer(i) && i % 3 === 0) polled.push(queue.poll());
  while (!queue.isEmpty()) polled.push(queue.poll());
  expect([polled.length, polled.findIndex((item, i) => item !== i), queue.poll()]).toEqual([20_000, -1, undefined]);
});

test('a ring rounds its capacity up to a power of two, and a huge one costs nothing until used', () => {
  expect([1, 2, 3, 129, 2 ** 30].map((size) => new SpscArrayQueue(size).capacity)).toEqual([1, 2, 4, 256, 2 ** 30]);
});

test.each([0, -1, 1.5, NaN, Infinity, 2 ** 30 + 1, '8', null])('the capacity %p is refused', (capacity) => {
  expect(() => new SpscArrayQueue(wrong(capacity))).toThrow('SpscArrayQueue: capacity must be');
  expect(() => new SpscLinkedArrayQueue(wrong(capacity))).toThrow(RangeError);
});

test('what was polled or cleared is let go', async () => {
  const queues = [
    new SpscArrayQueue(32),
    new SpscArrayQueue(32),
    new SpscLinkedArrayQueue(),
    new SpscLinkedArrayQueue(),
  ];
  const held = queues.flatMap((queue, i) => {
    const items = Array.from({ length: 20 }, () => ({}));
    items.forEach((item) => queue.offer(item));
    if (i % 2 === 0) queue.clear();
    else items.forEach(() => queue.poll());
    return items.map((item) => new WeakRef(item));
  });
  await collectGarbage();
  expect([held.filter((ref) => ref.deref()), queues.map(({ size }) => size)]).toEqual([[], [0, 0, 0, 0]]);
});
