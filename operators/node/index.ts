export { bindContext } from './bind-context.js';
export { fromReadable } from './from-readable.js';
export { through } from './through.js';
export { toReadable, type ToReadableOptions } from './to-readable.js';
export { toServerResponse } from './to-server-response.js';
export { toTransform } from './to-transform.js';
export { toWritable, type ToWritableOptions } from './to-writable.js';
