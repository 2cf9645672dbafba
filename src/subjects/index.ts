export { AsyncSubject } from './async-subject.js';
export { BehaviorSubject } from './behavior-subject.js';
export { MulticastProcessor, type MulticastProcessorOptions } from './multicast-processor.js';
export { PublishSubject } from './publish-subject.js';
export type { ReplayOptions } from './replay-buffer.js';
export { ReplaySubject, type ReplaySubjectOptions } from './replay-subject.js';
export type { Subject } from './subject.js';
export { UnicastSubject, type UnicastSubjectOptions } from './unicast-subject.js';
