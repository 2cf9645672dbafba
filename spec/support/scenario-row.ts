import type { Flowable } from '../../index.js';
import type { TestScheduler } from '../../src/testing/index.js';

export interface Kit {
  /** Wrap every callback in this, so that the table can throw, cancel, request and emit from inside it. */
  fn<F extends (...args: any[]) => unknown>(callback: F): F;
  /** Pass it to whatever is timed. The source's items all come at time 0. */
  scheduler: TestScheduler;
  /** The source's items, for a row that makes its own stream of them. */
  items: any[];
}

/** The values, then completion; or the values, then an error: itself, or its class. */
export type Expected = unknown[] | { values: unknown[]; error: unknown };

/** One line of the scenario table. */
export interface Row {
  /** The export's name, then optionally a space and the variant: `'flatMap with concurrency 1'`. */
  name: string;
  build(source: Flowable<any>, kit: Kit): Flowable<unknown>;
  /** The result for a source with these items, which may be none, or include undefined, null and NaN. */
  model(items: any[]): Expected;
  /** The result when the source fails after these items. By default: that error, after a prefix of the model. */
  failing?(items: any[], error: unknown): Expected;
  /** Calls that must throw an error which starts with the export's name. */
  bad?: (() => unknown)[];
  /** It ignores `source`. */
  standalone?: boolean;
  /** Its result depends on when demand and items come. */
  lossy?: boolean;
  /** A callback's throw may be handled or reported, and need not fail the stream. */
  catches?: boolean;
  /** It has callbacks that run on or after cancel. */
  callsAfterCancel?: boolean;
  /** It stays subscribed to the source after a cancel. */
  keepsSource?: boolean;
  /** It waits on promises. */
  async?: boolean;
}

/** Passes a wrong argument past the compiler. */
export const wrong = (value: unknown) => value as never;
