import {
  AsyncSubject,
  BehaviorSubject,
  MulticastProcessor,
  PublishSubject,
  ReplaySubject,
  UnicastSubject,
  type Subject,
} from '../../../index.js';
import { verifyProcessor } from '../../../src/testing/index.js';

describe.each<{ kind: string; create: () => Subject<any>; maxElements?: number }>([
  { kind: 'PublishSubject', create: () => new PublishSubject() },
  { kind: 'BehaviorSubject', create: () => new BehaviorSubject() },
  { kind: 'ReplaySubject', create: () => new ReplaySubject() },
  { kind: 'AsyncSubject', create: () => new AsyncSubject(), maxElements: 1 },
  { kind: 'UnicastSubject', create: () => new UnicastSubject() },
  { kind: 'MulticastProcessor', create: () => new MulticastProcessor() },
  { kind: 'MulticastProcessor with refCount', create: () => new MulticastProcessor({ refCount: true, prefetch: 2 }) },
])('$kind', ({ create, maxElements }) => {
  for (const { name, run } of verifyProcessor({ create, maxElements })) test(name, run);
});
