export { autoConnect, type AutoConnectOptions } from './auto-connect.js';
export { cache, type CacheOptions } from './cache.js';
export type { ConnectableFlowable, ConnectingOperator } from './connectable.js';
export { multicast, type MulticastOptions } from './multicast.js';
export { publish } from './publish.js';
export { refCount, type RefCountOptions } from './ref-count.js';
export { replay } from './replay.js';
export { share, shareReplay } from './share.js';
