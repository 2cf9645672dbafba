import * as rxflume from '../../../index.js';
import { describe as describeValue } from '../../../src/errors/arguments.js';
import { combineErrors, DelayedErrors } from '../../../src/errors/delayed-errors.js';
import { COMPLETE } from '../../../src/protocol/sentinels.js';
import { takeUndeliverable } from '../../support/reported.js';

const CODES = {
  MissingBackpressureError: 'ERR_MISSING_BACKPRESSURE',
  NoSuchElementError: 'ERR_NO_SUCH_ELEMENT',
  TooManyElementsError: 'ERR_TOO_MANY_ELEMENTS',
  TimeoutError: 'ERR_TIMEOUT',
  ProtocolViolationError: 'ERR_PROTOCOL_VIOLATION',
};

let otherCopy: typeof rxflume;
beforeAll(() => jest.isolateModulesAsync(async () => void (otherCopy = await import('../../../index.js'))));

describe.each(Object.entries(CODES))('%s', (name, code) => {
  test('has its name, its code and a message', () => {
    expect(new rxflume[name]('why')).toMatchObject({ name, code, message: 'why' });
    expect(new rxflume[name]().message).not.toBe('');
    expect(new rxflume[name]()).toBeInstanceOf(Error);
  });

  test('is an instance of its own class alone, from either copy of the package', () => {
    expect(otherCopy[name]).not.toBe(rxflume[name]);
    for (const error of [new rxflume[name](), new otherCopy[name]()]) {
      expect(Object.keys(CODES).filter((other) => error instanceof rxflume[other])).toEqual([name]);
    }
  });
});

test('instanceof is not fooled by a name, a primitive or a base class', () => {
  class Deadline extends rxflume.TimeoutError {}
  const values: any[] = [null, undefined, 'TimeoutError', Object.assign(new Error(), { name: 'TimeoutError' })];
  expect(values.filter((value) => value instanceof rxflume.TimeoutError)).toEqual([]);
  expect([new Deadline() instanceof rxflume.TimeoutError, new rxflume.TimeoutError() instanceof Deadline]).toEqual([
    true,
    false,
  ]);
});

describe('delayed errors', () => {
  test('one arrives as itself, several as a flat aggregate that leaves foreign aggregates whole', () => {
    const foreign = new AggregateError([4]);
    expect(combineErrors('op', [undefined])).toBeUndefined();
    expect(combineErrors('op', [combineErrors('inner', [1, null]), [3], foreign])).toMatchObject({
      name: 'AggregateError',
      message: 'op: 4 errors',
      errors: [1, null, [3], foreign],
    });
  });

  test('are handed over once, or reported when abandoned', () => {
    const errors = new DelayedErrors('op');
    errors.add(1);
    expect([errors.take(), errors.take()]).toEqual([1, COMPLETE]);
    errors.abandon();
    errors.add(2);
    errors.abandon();
    expect(takeUndeliverable()).toEqual([2]);
  });
});

test('a bad argument is described briefly, without running its code', () => {
  const hostile = { toString: jest.fn() };
  const values = ['x'.repeat(99), 1n, Symbol('s'), null, [], hostile, Object.create(null), () => {}];
  expect(values.map(describeValue)).toEqual([
    `"${'x'.repeat(40)}"`,
    '1n',
    'Symbol(s)',
    'null',
    'an array',
    'an object',
    'an object',
    'a function',
  ]);
  expect(hostile.toString).not.toHaveBeenCalled();
});
