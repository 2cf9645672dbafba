export { decodeServerEvents, type DecodeServerEventsOptions, type ServerEvent } from './decode-server-events.js';
export { encodeServerEvents, type EncodeServerEventsOptions, type ServerEventInit } from './encode-server-events.js';
