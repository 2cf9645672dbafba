/** The default read-ahead and concurrency of operators that have one. */
export const DEFAULT_PREFETCH = 128;

/** How many items wait for demand before a source that cannot be slowed fails. */
export const DEFAULT_CAPACITY = 1_000_000;

/** Adds demand. A sum too large to count exactly is unbounded. */
export function addDemand(current: number, n: number): number {
  const sum = current + n;
  return sum < 2 ** 53 - 1 ? sum : Infinity;
}

/** The demand for `n` batches of `size` items. */
export function multiplyDemand(n: number, size: number): number {
  return addDemand(0, n * size);
}

/** How many items of a prefetch are consumed before as many are requested again. */
export function refillSize(prefetch: number): number {
  return Math.ceil(prefetch * 0.75);
}
