import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Flowable } from '../../index.js';
import { TestScheduler } from '../../src/testing/index.js';
import { Recorder } from '../support/recorder.js';
import type { Expected, Kit, Row } from '../support/scenario-row.js';

const FAMILIES = join(__dirname, '../operators');

/** The whole scenario table, but for the rows that need threads. */
export const rows: Row[] = readdirSync(FAMILIES, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('rows.ts') && !file.startsWith('threads'))
  .sort()
  .flatMap((file) => jest.requireActual(join(FAMILIES, file)).rows);

/** The rows that read the source that they are given. */
export const operatorRows = rows.filter((row) => !row.standalone);

export const operatorOf = (row: Row) => row.name.split(/[ ,]/)[0];
export const valuesOf = (expected: Expected) => (Array.isArray(expected) ? expected : expected.values);
export const numbers = (length: number) => Array.from({ length }, (_, i) => i);

/** One row on a clock of its own. */
export class Rig {
  readonly scheduler = new TestScheduler();

  constructor(
    readonly row: Row,
    private readonly fn: Kit['fn'] = (callback) => callback,
  ) {}

  build(source: Flowable<unknown>, items: unknown[] = []) {
    return this.row.build(source, { fn: this.fn, scheduler: this.scheduler, items });
  }

  /** Runs time and promises for as long as items come. */
  async settle(recorder?: Pick<Recorder, 'values'>) {
    for (let seen = -1; seen < (recorder?.values.length ?? 0);) {
      seen = recorder?.values.length ?? 0;
      if (this.row.async) await this.scheduler.advanceTimeByAsync(1000);
      else this.scheduler.advanceTimeBy(1000);
    }
  }

  async record(source: Flowable<unknown>, items: unknown[] = [], recorder = new Recorder()) {
    await this.settle(recorder.attach(this.build(source, items)));
    return recorder;
  }
}

/** Checks each row, and lists by name all those that fail. */
export async function expectOfEach(chosen: Row[], check: (row: Row) => Promise<void>) {
  const faults: string[] = [];
  for (const row of chosen) await check(row).catch((error) => faults.push(`${row.name}: ${error.message}`));
  expect(chosen).not.toEqual([]);
  if (faults.length > 0) throw new Error(faults.join('\n\n'));
}
