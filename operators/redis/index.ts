export type { RedisClient } from './client.js';
export { fromRedisStream, type FromRedisStreamOptions, type RedisEntry } from './from-redis-stream.js';
export { toRedisStream, type ToRedisStreamOptions } from './to-redis-stream.js';
