export { SpscArrayQueue } from './spsc-array-queue.js';
export { SpscLinkedArrayQueue } from './spsc-linked-array-queue.js';
