import { CompositeDisposable, disposable, SerialDisposable } from '../../../index.js';
import { wrong } from '../../support/scenario-row.js';

let log: string[];
beforeEach(() => (log = []));

const resource = (name: string) => ({ dispose: () => void log.push(name) });
const failing = (error: unknown) =>
  disposable(() => {
    throw error;
  });

describe('disposable', () => {
  test('runs its action once, even from inside it', () => {
    const lock = disposable(() => (log.push(`disposed: ${lock.isDisposed}`), lock.dispose()));
    expect(lock.isDisposed).toBe(false);
    lock.unsubscribe();
    lock.dispose();
    expect(log).toEqual(['disposed: true']);
  });

  test('works with using', () => {
    {
      using lock = disposable(() => log.push('released'));
      log.push(`disposed: ${lock.isDisposed}`);
    }
    expect(log).toEqual(['disposed: false', 'released']);
  });

  test('needs no action, but refuses a bad one', () => {
    expect(disposable().isDisposed).toBe(false);
    expect(() => disposable(wrong(1))).toThrow('disposable: action must be a function');
  });
});

describe('CompositeDisposable', () => {
  test('disposes each resource once, in order, and late ones at once', () => {
    const a = resource('a');
    const all = new CompositeDisposable(a, resource('b'));
    expect([all.add(a), all.size]).toEqual([true, 2]);
    all.dispose();
    all.dispose();
    expect([all.add(resource('late')), all.size, all.isDisposed, log]).toEqual([false, 0, true, ['a', 'b', 'late']]);
  });

  test('remove disposes, delete does not, and neither touches a stranger', () => {
    const [a, b] = [resource('a'), resource('b')];
    const all = new CompositeDisposable(a, b);
    expect([all.remove(a), all.delete(b), all.remove(b), all.delete(a)]).toEqual([true, true, false, false]);
    all.dispose();
    expect(log).toEqual(['a']);
  });

  test('clear stays open, even for what a resource adds meanwhile', () => {
    const all: CompositeDisposable = new CompositeDisposable(disposable(() => all.add(resource('added'))));
    all.clear();
    expect([all.isDisposed, all.size, log]).toEqual([false, 1, []]);
  });

  test('a resource that throws stops no other', () => {
    const [first, second] = [new Error('first'), new Error('second')];
    expect(() => new CompositeDisposable(failing(first), resource('a')).dispose()).toThrow(first);
    expect(() => new CompositeDisposable(failing(first), failing(second), resource('b')).dispose()).toThrow(
      expect.objectContaining({ name: 'AggregateError', code: 'ERR_MULTIPLE_ERRORS', errors: [first, second] }),
    );
    expect(log).toEqual(['a', 'b']);
  });

  test('may hold itself', () => {
    const all = new CompositeDisposable(resource('a'));
    all.add(all);
    all.dispose();
    expect(log).toEqual(['a']);
  });
});

describe('SerialDisposable', () => {
  test('set disposes the one before, replace does not', () => {
    const c = resource('c');
    const slot = new SerialDisposable(resource('a'));
    expect([slot.set(resource('b')), slot.replace(c), slot.set(c), slot.get() === c, log]).toEqual([
      true,
      true,
      true,
      true,
      ['a'],
    ]);
    slot.set(undefined);
    expect([slot.get(), slot.isDisposed, log]).toEqual([undefined, false, ['a', 'c']]);
  });

  test('once disposed, it disposes whatever comes', () => {
    const slot = new SerialDisposable(resource('a'));
    slot.dispose();
    slot.dispose();
    expect([slot.set(resource('b')), slot.replace(resource('c')), slot.get()]).toEqual([false, false, undefined]);
    expect(log).toEqual(['a', 'b', 'c']);
  });
});

test('containers refuse what cannot be disposed', () => {
  expect(() => new CompositeDisposable(wrong(() => {}))).toThrow('CompositeDisposable: resource must be a Disposable');
  expect(() => new SerialDisposable().set(wrong(null))).toThrow('SerialDisposable: resource must be a Disposable');
});
