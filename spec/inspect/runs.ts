import { create, never } from '../../index.js';
import { numbers, Rig } from '../promises/every-row.js';
import type { Row } from '../support/scenario-row.js';
import { requesting } from './support.js';

export const ITEMS = numbers(3);
const unending = () => create((emitter) => ITEMS.forEach((item) => emitter.onNext(item)));

/** The row while it runs, with and without items and demand. */
export const runsOf = (row: Row) =>
  [never, unending].flatMap((source) => [0, 5].map((n) => () => requesting(n, new Rig(row).build(source(), ITEMS))));
