export { bufferCount } from './buffer-count.js';
export { buffer, bufferTime, bufferToggle, bufferWhen, type BufferTimeOptions } from './buffer.js';
export type { FlushOnErrorOptions } from './buffers.js';
export { groupBy, type GroupByOptions, type GroupedFlowable } from './group-by.js';
export type { WindowTimeOptions } from './rules.js';
export { window, windowCount, windowTime, windowToggle, windowWhen } from './window.js';
