export { TestScheduler } from './test-scheduler.js';
export { testSubscribe, TestSubscriber, type ErrorMatcher } from './test-subscriber.js';
