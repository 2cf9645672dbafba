export { onBackpressureBuffer, type BackpressureBufferOptions } from './on-backpressure-buffer.js';
export { onBackpressureDrop } from './on-backpressure-drop.js';
export { onBackpressureLatest } from './on-backpressure-latest.js';
export { onBackpressureReduce } from './on-backpressure-reduce.js';
export { rebatchRequests } from './rebatch-requests.js';
