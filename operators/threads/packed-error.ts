import { describe } from '../../src/errors/arguments.js';

/** An error in a form that can always be cloned. Cloning one directly loses its name, code and other properties. */
export type PackedError =
  | [kind: 'value', value: unknown]
  | [kind: 'error', name: string, flume: boolean, fields: Field[], errors: PackedError[] | undefined];

type Field = [key: string, value: PackedError, enumerable: boolean];

/** How `instanceof` knows the library's errors. */
const KIND = /* @__PURE__ */ Symbol.for('rxflume.error');

/** Never throws. Properties that cannot be cloned, or that lead back to an error around them, are left out. */
export function packError(error: unknown): PackedError {
  return pack(error, []) ?? pack(new Error(`${describe(error)} was thrown, and it cannot be cloned`), [])!;
}

function pack(value: unknown, around: unknown[]): PackedError | undefined {
  try {
    if (!isError(value)) return ['value', structuredClone(value)];
    if (around.includes(value)) return undefined;
    const path = [...around, value];
    const fields: Field[] = [];
    const enumerable = Object.keys(value);
    for (const key of new Set(['message', 'stack', 'code', 'cause', ...enumerable])) {
      const packed = key in value && pack(Reflect.get(value, key), path);
      if (packed) fields.push([key, packed, enumerable.includes(key)]);
    }
    const errors = value instanceof AggregateError ? (value.errors as unknown[]) : undefined;
    const packedErrors = errors?.map((error) => pack(error, path)).filter((error) => error !== undefined);
    return ['error', String(value.name), KIND in value, fields, packedErrors];
  } catch {
    return undefined;
  }
}

function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

/** Rebuilds an error. It keeps its class when that is the language's or the library's, and otherwise only its name. */
export function unpackError(packed: PackedError): unknown {
  if (packed[0] === 'value') return packed[1];
  const [, name, flume, fields, errors] = packed;
  const classes = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
  const Class = classes.find((known) => known.name === name) ?? Error;
  const error = errors ? new AggregateError(errors.map(unpackError)) : new Class();
  const define = (key: PropertyKey, value: unknown, enumerable = false): unknown =>
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  if (error.name !== name) define('name', name);
  if (flume) define(KIND, name);
  for (const [key, value, enumerable] of fields) define(key, unpackError(value), enumerable);
  return error;
}
