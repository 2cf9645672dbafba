export type { AnyRedisClient, RedisClient } from './client.js';
export { fromRedisStream, type FromRedisStreamOptions } from './from-redis-stream.js';
export type { RedisEntry } from './reading.js';
export { toRedisStream, type ToRedisStreamOptions } from './to-redis-stream.js';
