import type { Port } from '../../schedulers/threads/envelope.js';
import type { Job } from '../../schedulers/threads/serve.js';
import { MapJob } from './map-job.js';
import type { MapReply, Opening, Signal } from './messages.js';
import { RailJob } from './rail-job.js';

export function startJob(opening: Opening, port: Port<MapReply | Signal>): Job<never> {
  return opening[0] === 'map' ? new MapJob(port, opening[1]) : new RailJob(port, opening);
}
