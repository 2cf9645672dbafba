export * from './src/index.js';
export * from './src/queues/index.js';
export * from './src/subjects/index.js';
export * from './schedulers/index.js';
export * from './operators/index.js';
export { measure, type MeasureOptions } from './inspect/measure.js';
export type { Meter, ObservableInstrument } from './inspect/tally.js';
