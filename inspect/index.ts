export { inspect, type Inspectable } from './inspect.js';
export { measure, type MeasureOptions } from './measure.js';
export type { BranchSnapshot, Snapshot, StageSnapshot, Verdict } from './snapshot.js';
export type { Meter, ObservableInstrument } from './tally.js';
export { watchStalls, type WatchStallsOptions } from './watch-stalls.js';
