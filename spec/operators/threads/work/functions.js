import { threadId } from 'node:worker_threads';
import { TimeoutError } from 'rxflume';

export default (x) => x * 2;
export const same = (x) => x;
export const whoAmI = () => threadId;
export const notAFunction = 7;

/** Returns `value`, once `gate[0]` is set. It counts its calls in `gate[1]`. */
export function gated({ value, gate, fails }) {
  if (gate) {
    Atomics.add(gate, 1, 1);
    Atomics.wait(gate, 0, 0);
  }
  if (fails) throw new Error(`failed at ${value}`);
  return value;
}

export const stallAt1000 = async (x) => (x === 1000 ? new Promise(() => {}) : x);

export function failOnNegative(x) {
  if (x < 0) throw new RangeError(`${x} is negative`);
  return x;
}

export async function failTwice(bytes) {
  if (++bytes[0] < 3) throw new Error('not yet');
  return bytes;
}

export function throwing(kind) {
  const cause = Object.assign(new TypeError('inner'), { code: 'E_INNER' });
  const rich = Object.assign(new Error('outer', { cause }), { name: 'QuotaError', left: 0, retry() {} });
  rich.self = rich;
  throw {
    rich,
    several: new AggregateError([cause, 'text'], 'both'),
    timeout: new TimeoutError(),
    dom: new DOMException('stopped', 'AbortError'),
    plain: { status: 404 },
    function: () => {},
  }[kind];
}

export const functionAt500 = (x) => (x === 500 ? () => {} : x);
export const exitAt500 = (x) => (x === 500 ? process.exit(3) : x);

export function crash() {
  setTimeout(() => {
    throw new Error('stray');
  });
  return new Promise(() => {});
}

export function hoard() {
  for (const kept = []; ;) kept.push(new Array(100_000).fill(0.5));
}

let last;
export const keep = (item) => (last = item);
export const keptLength = () => last.bytes.length;

/** A thread can clone an object this deep, but the main thread, with its smaller stack, cannot read it. */
export const deepAt500 = (x) => (x === 500 ? JSON.parse(`${'{"a":'.repeat(4000)}1${'}'.repeat(4000)}`) : x);

/** Returns `{ result }` once `gate[0]` is set, without blocking its thread. It counts its calls in `gate[1]`. */
export async function awaitGate({ value, gate, fails }) {
  if (gate) Atomics.add(gate, 1, 1);
  while (gate && Atomics.load(gate, 0) === 0) await new Promise((resolve) => setTimeout(resolve, 2));
  if (fails) throw new Error(`failed at ${value}`);
  return { result: value };
}

export const failAt500 = (x) => (x === 500 ? failOnNegative(-1) : x);
