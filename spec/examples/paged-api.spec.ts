import { runExample } from './run-example.js';

test('it reads each order once and in order, through the refusals', () => {
  const { status, lines, stderr } = runExample('paged-api');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(lines.slice(0, -1)).toEqual(Array.from({ length: 45 }, (_, i) => `order ${i + 1}: ${(i + 1) * 10}`));
  // 5 pages and 45 orders, and two refusals each for one page and four orders.
  expect(lines.at(-1)).toMatch(/^60 requests, 10 refused and retried, at most [1-4] at once$/);
});
