export { forEach } from './for-each.js';
export { getSync } from './get-sync.js';
export type { TransformOperator } from './intake.js';
export { toAsyncIterable, type ToAsyncIterableOptions } from './to-async-iterable.js';
export { toPromise } from './to-promise.js';
export { toReadableStream, type ToReadableStreamOptions } from './to-readable-stream.js';
export { toTransformStream } from './to-transform-stream.js';
export { toWritableStream } from './to-writable-stream.js';
export { firstValueFrom, lastValueFrom, type ValueFromOptions } from './value-from.js';
