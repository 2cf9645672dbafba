/** Far below the depth at which any host runs out of stack as it reads a clone. */
const MOST_OBJECTS = 256;

/**
 * Tells whether a value is sure to be shallow, because it holds few objects. Counting them bounds the walk even on a
 * cycle, and a value with more costs enough to clone that a message of its own hardly shows.
 */
export function isShallow(value: unknown): boolean {
  try {
    return spend(value, MOST_OBJECTS) >= 0;
  } catch {
    // A getter threw. It will again when the value is cloned, which reports it.
    return false;
  }
}

/** Takes one from the budget for each object in a value, and stops below zero. */
function spend(value: unknown, budget: number): number {
  if (typeof value !== 'object' || value === null) return budget;
  budget--;
  const parts = partsOf(value);
  for (let i = 0; i < parts.length && budget >= 0; i++) budget = spend(parts[i], budget);
  return budget;
}

function partsOf(value: object): readonly unknown[] {
  // A sparse array can be far longer than its contents.
  if (Array.isArray(value) && value.length <= 65_536) return value;
  if (ArrayBuffer.isView(value)) return [];
  if (value instanceof Map) return [...value.keys(), ...value.values()];
  if (value instanceof Set) return [...value];
  if (value instanceof Error) return [value.cause];
  return Object.values(value);
}
