import { resetHooks, setHooks } from '../../src/flowable/set-hooks.js';
import { reported, takeUndeliverable, takeUnhandled } from './reported.js';

beforeEach(() => {
  resetHooks();
  setHooks({
    onUnhandledError: (error) => reported.unhandled.push(error),
    onOverflow() {},
    onUndeliverableError: (error) => reported.undeliverable.push(error),
  });
});

afterEach(() => {
  const left = { unhandled: takeUnhandled(), undeliverable: takeUndeliverable() };
  expect(left).toEqual({ unhandled: [], undeliverable: [] });
});
