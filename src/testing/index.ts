export { TestScheduler } from './test-scheduler.js';
export { testSubscribe, TestSubscriber, type ErrorMatcher } from './test-subscriber.js';
export type { ConformanceCheck, ConformanceOptions } from './conformance/examination.js';
export type { VerifyPublisherOptions } from './conformance/specimen.js';
export { verifyProcessor, type VerifyProcessorOptions } from './conformance/verify-processor.js';
export { verifyPublisher } from './conformance/verify-publisher.js';
export { verifySubscriber, type VerifySubscriberOptions } from './conformance/verify-subscriber.js';
