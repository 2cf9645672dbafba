// A long history is replayed in copies, which must not show.
import { doOnDiscard, pipe, ReplaySubject, takeUntil } from '../../../index.js';

const upTo = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

function filled(count: number, size?: number) {
  const subject = new ReplaySubject<number>({ size });
  for (let i = 0; i < count; i++) subject.next(i);
  return subject;
}

test.each([
  [63, undefined],
  [3000, undefined],
  [3000, 100],
  [5000, 2047],
])('%d items, of which it keeps %s, come in order', (count, size) => {
  const seen: number[] = [];
  filled(count, size).subscribe((x) => seen.push(x));
  expect(seen).toEqual(upTo(count - (size ?? count), count));
});

test('items and the end that are pushed during the replay come after it, even if they evict it', () => {
  const subject = filled(2000, 2000);
  const seen: unknown[] = [];
  const next = (x: number) => {
    seen.push(x);
    if (x !== 10) return;
    for (const later of upTo(2000, 5000)) subject.next(later);
    subject.complete();
  };
  subject.subscribe({ next, complete: () => seen.push('complete') });
  expect(seen).toEqual([...upTo(0, 5000), 'complete']);
});

test('a cancel stops the replay at once, and discards nothing', () => {
  const seen: unknown[] = [];
  const cut = new ReplaySubject<void>();
  const discarded = doOnDiscard((item) => seen.push({ item }));
  pipe(filled(2000), takeUntil(cut), discarded).subscribe((x) => (seen.push(x), x === 4 && cut.next()));
  expect(seen).toEqual(upTo(0, 5));
});
