import fc from 'fast-check';
import { decodeServerEvents, decodeText, encodeServerEvents, from, getSync, just, map, pipe } from '../../../index.js';
import { PublishSubject, toList, type ServerEventInit, type TextChunk } from '../../../index.js';
import { TestScheduler, testSubscribe } from '../../../src/testing/index.js';
import { counting } from '../../support/counting.js';
import { manual } from '../../support/manual.js';
import { wrong } from '../../support/scenario-row.js';
import { events, received } from './samples.js';

const decode = (chunks: TextChunk[], maxLength?: number) =>
  pipe(from(chunks), decodeServerEvents({ maxLength }), toList(), getSync());
const encode = (items: ServerEventInit[]) =>
  Buffer.concat(pipe(from(items), encodeServerEvents(), toList(), getSync()));
const message = (data: string, more = {}) => ({ data, event: 'message', id: '', retry: undefined, ...more });

test('whatever is encoded is decoded as the same events and no others, however it is cut', () => {
  const property = fc.property(fc.array(events, { maxLength: 5 }), fc.array(fc.nat(12)), (sent, cuts) => {
    const bytes = encode(sent);
    let at = 0;
    const chunks = [...cuts.map((size) => bytes.subarray(at, (at += size))), bytes.subarray(at)];
    expect(decode(chunks)).toEqual(received(sent));
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

describe('decodeServerEvents', () => {
  test.each([
    ['one space is removed', 'data:a\ndata:  b\n\n', [message('a\n b')]],
    ['a bare name is an empty field', 'data\n\ndata\ndata\n\n', [message(''), message('\n')]],
    ['any line ending will do', 'data: a\r\rdata: b\r\n\r\n', [message('a'), message('b')]],
    ['comments and unknown fields are skipped', ': hi\nData: x\ndata : y\ndata: a\n:\n\n', [message('a')]],
    ['a name lasts for one event, even one with no data', 'event: x\n\ndata: a\n\n', [message('a')]],
    ['id and retry last', 'id: 1\nretry: 5\n\ndata: a\n\n', [message('a', { id: '1', retry: 5 })]],
    ['an empty id clears it', 'id: 1\n\nid\ndata: a\n\n', [message('a')]],
    ['a bad id or retry is skipped', 'id: \0\nretry: 1s\nretry: -1\nretry\ndata: a\n\n', [message('a')]],
    ['only the first mark is removed', '\ufeffdata: a\n\n\ufeffdata: b\n\n', [message('a')]],
    ['an unfinished event is dropped', 'data: a\n\ndata: b\n', [message('a')]],
  ])('%s', (_, text, expected) => {
    expect(decode([text])).toEqual(expected);
    expect(decode(Array.from(Buffer.from(text), (byte) => Uint8Array.of(byte)))).toEqual(expected);
  });

  test('invalid UTF-8 is replaced', () => {
    expect(decode([Buffer.from('data: caf\xe9\n\n', 'latin1')])).toEqual([message('caf\ufffd')]);
  });

  test('an event that ends in CR is emitted without waiting for an LF', () => {
    const input = manual<string>();
    const subscriber = pipe(input.source, decodeServerEvents(), testSubscribe());
    input.next('data: a\r\r');
    subscriber.assertValues(message('a'));
  });

  test.each([
    ['one line', 'x'.repeat(10), 11],
    ['data lines', 'data: 1234\n', 11],
    ['empty data lines', 'data\n', 26],
  ])('an endless event of %s is refused at the limit', (_, chunk, produced) => {
    const probe = counting();
    const { errors } = pipe(
      probe.source,
      map(() => chunk),
      decodeServerEvents({ maxLength: 100 }),
      testSubscribe(),
    );
    expect(errors).toEqual([expect.objectContaining({ code: 'ERR_EVENT_TOO_LONG' })]);
    expect(probe).toMatchObject({ produced, stopped: 1 });
  });

  test('the limit is for each event, and comments count only amid its data', () => {
    expect(decode([': ping\n'.repeat(50), 'data: 1234\n\n'.repeat(2)], 10)).toHaveLength(2);
    expect(() => decode(['data: a\n', ': ping\n'], 10)).toThrow(/longer than 10 characters/);
  });
});

describe('encodeServerEvents', () => {
  test('it writes every field', () => {
    const text = String(encode([{ data: ' a\r\nb', event: 'e', id: 0, retry: 0 }, { data: '' }]));
    expect(text).toBe('event: e\nid: 0\nretry: 0\ndata:  a\ndata: b\n\ndata: \n\n');
  });

  test.each([
    ['each item', 'text'],
    ['each item', null],
    ['data', { data: { a: 1 } }],
    ['event', { data: '', event: 'a\ndata: b' }],
    ['event', { data: '', event: 'a\r' }],
    ['event', { data: '', event: ['a\n'] }],
    ['id', { data: '', id: '1\n\n' }],
    ['id', { data: '', id: '1\r' }],
    ['id', { data: '', id: '\0' }],
    ['id', { data: '', id: ['\n'] }],
    ['retry', { data: '', retry: '1\ndata: b' }],
    ['retry', { data: '', retry: 1.5 }],
    ['retry', { data: '', retry: -1 }],
  ])('it refuses %s in %j, and writes none of that event', (name, item) => {
    const { values, errors } = pipe(just(wrong(item)), encodeServerEvents(), testSubscribe());
    expect(values).toEqual([]);
    expect(errors).toMatchObject([
      { code: 'ERR_INVALID_ARGUMENT', message: expect.stringContaining(`encodeServerEvents: ${name} must be`) },
    ]);
  });

  function keptAlive(demand: number) {
    const scheduler = new TestScheduler();
    const input = manual<ServerEventInit>();
    const encoded = pipe(input.source, encodeServerEvents({ keepAlive: 10, scheduler }));
    return { scheduler, input, subscriber: pipe(encoded, decodeText(), testSubscribe(demand)) };
  }

  test('keepAlive sends a comment after each spell of silence', () => {
    const { scheduler, input, subscriber } = keptAlive(Infinity);
    scheduler.advanceTimeBy(25);
    input.next({ data: 'a' });
    scheduler.advanceTimeBy(9);
    subscriber.assertValues(':\n\n', ':\n\n', 'data: a\n\n');
    scheduler.advanceTimeBy(1);
    input.complete();
    subscriber.assertResult(':\n\n', ':\n\n', 'data: a\n\n', ':\n\n');
  });

  test('comments do not pile up, and the event whose demand one took is kept', () => {
    const { scheduler, input, subscriber } = keptAlive(1);
    scheduler.advanceTimeBy(100);
    input.next({ data: 'a' });
    subscriber.assertValues(':\n\n').requestMore(5).assertValues(':\n\n', 'data: a\n\n');
  });

  test('behind a live source, comments still wait for demand', () => {
    const scheduler = new TestScheduler();
    const subject = new PublishSubject<ServerEventInit>();
    const subscriber = pipe(
      subject,
      encodeServerEvents({ keepAlive: 10, scheduler }),
      map((bytes) => String(Buffer.from(bytes))),
      testSubscribe(0),
    );
    subject.onNext({ data: 'a' });
    scheduler.advanceTimeBy(100);
    subscriber.requestMore(5).assertValues('data: a\n\n', ':\n\n');
  });

  test.each(['cancel', 'complete'])('%s leaves no timer', (how) => {
    jest.useFakeTimers();
    const input = manual<ServerEventInit>();
    const subscriber = pipe(input.source, encodeServerEvents({ keepAlive: 10 }), testSubscribe());
    const before = jest.getTimerCount();
    if (how === 'cancel') subscriber.cancel();
    else input.complete();
    const after = jest.getTimerCount();
    jest.useRealTimers();
    expect([before, after]).toEqual([1, 0]);
  });
});
