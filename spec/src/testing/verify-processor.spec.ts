import { create, type Emitter, type Subscriber, type Subscription } from '../../../index.js';
import { verifyProcessor, type VerifyProcessorOptions } from '../../../src/testing/index.js';
import { wrong } from '../../support/scenario-row.js';

/** A small, correct multicast processor. */
class Multicaster implements Subscriber<number> {
  protected emitters = new Set<Emitter<number>>();
  protected upstream: Subscription | undefined;
  private ending: ((emitter: Emitter<number>) => void) | undefined;

  subscribe(subscriber: Subscriber<number>) {
    create<number>((emitter) => {
      this.emitters.add(emitter);
      emitter.setCancellable(() => this.emitters.delete(emitter));
      this.ending?.(emitter);
    }).subscribe(subscriber);
  }
  onSubscribe(subscription: Subscription) {
    if (this.upstream) subscription.cancel();
    else (this.upstream = subscription).request(Infinity);
  }
  onNext(value: number) {
    this.emitters.forEach((emitter) => emitter.onNext(value));
  }
  onError(error: unknown) {
    this.emitters.forEach((this.ending = (emitter) => emitter.onError(error)));
  }
  onComplete() {
    this.emitters.forEach((this.ending = (emitter) => emitter.onComplete()));
  }
}

class Unicast extends Multicaster {
  private taken = false;

  override subscribe(subscriber: Subscriber<number>) {
    if (this.taken) create<number>((emitter) => emitter.onError(new Error('taken'))).subscribe(subscriber);
    else super.subscribe(subscriber);
    this.taken = true;
  }
}

class Recovering extends Multicaster {
  override onError() {
    this.onComplete();
  }
}

/** The rules whose checks fail. */
async function failures(options: VerifyProcessorOptions<number>) {
  const checks = verifyProcessor({ timeout: 50, ...options });
  const results = await Promise.allSettled(checks.map(({ run }) => run()));
  return checks.filter((_, i) => results[i].status === 'rejected').map(({ name }) => name.split(' ')[0]);
}

test('has the checks of both sides, and the error fan-out', () => {
  const ids = verifyProcessor({ create: () => new Multicaster(), collectGarbage() {} }).map(
    ({ name }) => name.split(' ')[0],
  );
  expect(ids.join(' ')).toBe(
    '1.1 1.2 1.3 1.4 1.5 1.7 1.9 1.11 3.2 3.3 3.6 3.7 3.9 3.12 3.13 3.17 2.1 2.3 2.5 2.8 2.9 2.10 4.2',
  );
});

test('a multicast and a unicast processor pass', async () => {
  expect(await failures({ create: () => new Multicaster() })).toEqual([]);
  expect(await failures({ create: () => new Unicast() })).toEqual([]);
});

test('one that recovers passes only when it says so', async () => {
  expect(await failures({ create: () => new Recovering() })).toEqual(['1.4', '4.2']);
  expect(await failures({ create: () => new Recovering(), recovers: true })).toEqual([]);
});

test('an error that reaches only the first subscriber fails the fan-out', async () => {
  class Partial extends Multicaster {
    override onError(error: unknown) {
      [...this.emitters][0]?.onError(error);
    }
  }
  expect(await failures({ create: () => new Partial() })).toEqual(['4.2']);
});

test('a fault on either side is found', async () => {
  class Cancelling extends Multicaster {
    override onSubscribe(subscription: Subscription) {
      (this.upstream = subscription).request(Infinity);
    }
  }
  class Doubling extends Multicaster {
    override onNext(value: number) {
      [value, value].forEach((item) => super.onNext(item));
    }
  }
  expect(await failures({ create: () => new Cancelling() })).toEqual(['2.5']);
  expect(await failures({ create: () => new Doubling() })).toContain('1.5');
  expect(await failures({ create: () => new Doubling(), expectedCount: (n) => 2 * n })).toEqual([]);
});

test.each(['create', 'createElement', 'recovers', 'maxElements'])('a bad %s is refused by name', (option) => {
  expect(() => verifyProcessor({ create: () => new Multicaster(), [option]: wrong(-1) })).toThrow(
    `verifyProcessor: ${option} must be`,
  );
});
