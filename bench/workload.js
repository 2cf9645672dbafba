// The data and callbacks that every library's jobs share. Data is built on first use, outside the timed runs.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const MILLION = 1_000_000;
/** The size of the asynchronous rows, and the number of tiny pipelines and of subscriptions that churn. */
export const SOME = 100_000;

export function seeded(seed) {
  return (limit) => (seed = (seed * 48271) % 2147483647) % limit;
}

function once(make) {
  let value;
  return () => (value ??= make());
}

const list = (length, item) => Array.from({ length }, (_, i) => item(i));

export const integers = once(() => list(MILLION, (i) => i));
export const orders = once(() => list(250_000, (id) => ({ id, paid: id % 3 !== 0, price: id % 97, units: id % 7 })));
export const names = once(() => list(250_000, (i) => `${i % 4 ? 'user' : 'bot'}-${i}`));
export const words = once(() => {
  const random = seeded(1);
  const letters = 'eeeeeeaaaaaiiiioooonnnrrrtttllssuuddgbcmpfhvwykjxqz';
  return list(10_000, () => list(3 + random(7), () => letters[random(letters.length)]));
});
export const logFile = once(() => {
  const folder = mkdtempSync(join(tmpdir(), 'rxflume-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const lines = list(2 * SOME, (i) => `2026-01-01T00:00:00Z ${i % 10 ? 'INFO' : 'WARN'} request ${i} served`);
  writeFileSync(join(folder, 'app.log'), lines.join('\n'));
  return join(folder, 'app.log');
});

export async function* countUp(count) {
  for (let i = 0; i < count; i++) yield i;
}

export const add = (a, b) => a + b;
export const even = (x) => x % 2 === 0;
export const addOne = (x) => x + 1;
export const triple = (x) => x * 3;
export const checksum = (sum, x) => (sum + x) % 65521;
export const lastDigits = (x) => x % 100;
export const bucket = (x) => x % 10_000;
export const isPaid = (order) => order.paid;
export const toInvoice = (order) => ({ id: order.id, total: order.price * order.units });
export const addInvoice = (sum, invoice) => sum + invoice.total;
export const isUser = (name) => name.startsWith('user');
export const toAddress = (name) => `${name}@example.com`;
export const addLength = (sum, item) => sum + item.length;
export const lengthOf = (item) => item.length;
export const isWarning = (line) => line.includes('WARN');
export const lookUp = async (x) => x + 1;

const POINTS = [1, 3, 3, 2, 1, 4, 2, 4, 1, 8, 5, 1, 3, 1, 1, 3, 10, 1, 1, 1, 1, 4, 4, 8, 4, 10];
const TILES = [9, 2, 2, 4, 12, 2, 3, 2, 9, 1, 1, 4, 2, 6, 8, 2, 1, 6, 4, 6, 4, 2, 2, 1, 2, 1];

export const pointsOf = (letter) => POINTS[letter.charCodeAt(0) - 97];
export const tally = (counts, letter) => counts.set(letter, (counts.get(letter) ?? 0) + 1);
export const blanksFor = ([letter, count]) => Math.max(0, count - TILES[letter.charCodeAt(0) - 97]);
export const playable = (blanks) => blanks === 0;
export const larger = (a, b) => Math.max(a, b);

/** The jobs of one flattening operator, at each split of a million items into outer and inner ones. */
export function splits(name, job) {
  return {
    [`${name} 1x1M`]: () => job(1, MILLION),
    [`${name} 1000x1000`]: () => job(1000, 1000),
    [`${name} 1Mx1`]: () => job(MILLION, 1),
  };
}

/** The jobs of a subject, at each number of subscribers, with a million deliveries in all. */
export function audiences(job) {
  return Object.fromEntries([1, 100, 10_000].map((size) => [`subject to ${size}`, () => job(size, MILLION / size)]));
}

/** `zip` runs many times on short inputs. On long ones RxJS shifts an array for each item, and that would decide the row. */
export const [ZIPS, ZIPPED] = [100, 1000];

export function sumOf(times, job) {
  let sum = 0;
  for (let i = 0; i < times; i++) sum += job(i);
  return sum;
}
