import type { Subscriber, Subscription } from '../../../index.js';
import { TestSubscriber, verifySubscriber, type ConformanceCheck } from '../../../src/testing/index.js';
import { wrong } from '../../support/scenario-row.js';

/** A correct subscriber, for the broken ones to extend. */
class Reader implements Subscriber<number> {
  subscription: Subscription | undefined;
  cancelled = false;
  items = 0;

  onSubscribe(subscription: Subscription) {
    if (this.subscription) return subscription.cancel();
    this.subscription = subscription;
    this.begin();
  }
  begin() {
    this.subscription!.request(10);
  }
  onNext() {
    this.items++;
  }
  onError() {}
  onComplete() {}
  cancel() {
    this.cancelled = true;
    this.subscription!.cancel();
  }
}

function raise(): never {
  throw new Error('unready');
}

const BROKEN: [id: string, message: string, changes: Partial<Reader> & ThisType<Reader>][] = [
  ['2.1', 'rule 2.1: waited 30 ms for a request', { begin() {} }],
  [
    '2.1',
    'rule 3.9: the subscriber called request(0)',
    {
      begin() {
        this.subscription!.request(0);
      },
    },
  ],
  [
    '2.3',
    'rule 2.3: onComplete called cancel',
    {
      onComplete() {
        this.cancel();
      },
    },
  ],
  [
    '2.3',
    'rule 2.3: onError called request',
    {
      onError() {
        this.begin();
      },
    },
  ],
  ['2.5', 'rule 2.5: waited 30 ms for the second', { onSubscribe: (subscription) => subscription.request(1) }],
  [
    '2.5',
    'rule 2.5: the first subscription was cancelled too',
    {
      onSubscribe(subscription) {
        if (this.subscription) this.cancel();
        Reader.prototype.onSubscribe.call(this, subscription);
      },
    },
  ],
  [
    '2.8',
    'rule 2.8: onNext after cancel threw Error: unready',
    {
      onNext() {
        if (this.cancelled) raise();
      },
    },
  ],
  [
    '2.9',
    'rule 2.9: onComplete threw Error: unready',
    {
      onComplete() {
        if (this.items === 0) raise();
      },
    },
  ],
  [
    '2.10',
    'rule 2.10: onError threw Error: unready',
    {
      onError() {
        if (this.items === 0) raise();
      },
    },
  ],
];

const idOf = ({ name }: ConformanceCheck) => name.split(' ')[0];
const runAll = (checks: ConformanceCheck[]) => Promise.all(checks.map(({ run }) => run()));
const readers = (changes: Partial<Reader>, timeout?: number) =>
  verifySubscriber({
    create: () => Object.assign(new Reader(), changes),
    cancel: (reader) => reader.cancel(),
    timeout,
  });

test.each(BROKEN)('check %s finds "%s"', async (id, message, changes) => {
  await expect(
    readers(changes, 30)
      .find((check) => idOf(check) === id)!
      .run(),
  ).rejects.toThrow(message);
});

test('every check has a subscriber that fails it', () => {
  expect(readers({}).map(idOf)).toEqual([...new Set(BROKEN.map(([id]) => id))]);
});

test('a correct subscriber passes, whether it requests at once, later or when told to', async () => {
  const late = {
    begin(this: Reader) {
      setTimeout(() => this.subscription!.request(1), 5);
    },
  };
  const told = verifySubscriber({
    create: () => new TestSubscriber<number>(0),
    request: (probe) => probe.requestMore(5),
  });
  await expect(runAll([...readers({}), ...readers(late), ...told])).resolves.toHaveLength(18);
});

test('rule 2.8 is put to a subscriber that cancels by itself', async () => {
  const onNext = function (this: Reader) {
    if (this.cancelled) raise();
    if (++this.items === 3) this.cancel();
  };
  const checks = verifySubscriber({ create: () => Object.assign(new Reader(), { onNext }) });
  await expect(runAll(checks)).rejects.toThrow('rule 2.8');
});

test('createElement makes the items', async () => {
  const probe = new TestSubscriber<string>(2);
  await verifySubscriber({ create: () => probe, createElement: (i) => `#${i}` })
    .find((check) => idOf(check) === '2.8')!
    .run();
  probe.assertResult('#0', '#1');
});

test.each(['create', 'createElement', 'request', 'cancel', 'timeout'])('a bad %s is refused by name', (option) => {
  expect(() => verifySubscriber({ create: () => new Reader(), [option]: wrong(-1) })).toThrow(
    `verifySubscriber: ${option} must be`,
  );
});
