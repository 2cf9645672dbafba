import { checkOptions, checkPositive, invalidArgument } from '../../src/errors/arguments.js';
import { receiverOperator } from '../../src/flowable/assembly.js';
import type { Operator } from '../../src/flowable/cardinality.js';
import { PushOperator } from '../../src/drains/push-operator.js';
import { reportUndeliverable } from '../../src/errors/report.js';
import { COMPLETE, EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink } from '../../src/stages/stage.js';
import { checkClient, checkName, type RedisClient } from './client.js';

/** The options of {@link toRedisStream}. */
export interface ToRedisStreamOptions {
  /** The stream's key. */
  stream: string;
  /** Keeps only this many of the newest entries. Older ones are deleted, whether or not they have been read. */
  maxLength?: number | undefined;
}

/** The most writes that wait for their replies. */
const WINDOW = 128;

/**
 * Makes a Completable that adds each item, an object of strings, to a Redis stream, in order. It ends once Redis has
 * answered every write, also after an error. A write that fails is not sent again, because it may have been carried
 * out, as may those that were sent behind it. You connect and close `client`.
 *
 * ```text
 * source             -a--b-|
 * toRedisStream(…)   --------|
 * ```
 *
 * **Backpressure:** reads up to 128 items ahead of Redis's replies, and needs no demand itself.
 *
 * @example
 * ```ts no-run
 * import { createClient } from 'redis';
 * import { map, pipe, range, toPromise } from 'rxflume';
 * import { toRedisStream } from 'rxflume/redis';
 *
 * const client = await createClient().on('error', console.error).connect();
 *
 * await pipe(
 *   range(1, 1000),
 *   map((order) => ({ order: String(order) })),
 *   toRedisStream(client, { stream: 'orders' }),
 *   toPromise(),
 * );
 * await client.close();
 * ```
 */
export function toRedisStream<T extends Record<keyof T, string> = Record<string, string>>(
  client: RedisClient,
  options: ToRedisStreamOptions,
): Operator<T, never, 'none'> {
  const name = 'toRedisStream';
  checkClient(name, client, ['xAdd']);
  const { stream, maxLength = Infinity } = checkOptions(name, options);
  const key = checkName(name, 'stream', stream);
  const threshold = checkPositive(name, 'maxLength', maxLength);
  const trimming = threshold === Infinity ? {} : { TRIM: { strategy: 'MAXLEN' as const, threshold } };
  const add = (item: T): Promise<unknown> => client.xAdd(key, '*', checkFields(item), trimming);
  return receiverOperator<T, never>(name, (downstream) => new Appender(downstream, add));
}

function checkFields(item: unknown): Record<string, string> {
  const entries = typeof item === 'object' && item && !(Symbol.iterator in item) ? Object.entries(item) : [];
  if (entries.length === 0) throw invalidArgument('toRedisStream', 'each item', 'an object with a field', item);
  for (const [field, value] of entries) {
    if (typeof value !== 'string') throw invalidArgument('toRedisStream', `the field ${field}`, 'a string', value);
  }
  return item as Record<string, string>;
}

class Appender<T> extends PushOperator<T, never> {
  private unanswered = 0;
  /** The terminal signal, while it waits for the replies. */
  private ending: unknown = EMPTY;
  private writeFailed = false;

  constructor(
    downstream: Sink<never>,
    private readonly add: (item: T) => Promise<unknown>,
  ) {
    super(downstream, 'toRedisStream');
  }

  onNext(item: T): void {
    try {
      this.add(item).then(this.answered, this.refused);
      this.unanswered++;
    } catch (error) {
      this.onError(error);
    }
  }

  override onError(error: unknown): void {
    if (this.out.closed || (this.ending !== EMPTY && this.ending !== COMPLETE)) return reportUndeliverable(error);
    this.ending = error;
    this.upstream.cancel();
    if (this.unanswered === 0) this.out.end(error);
  }

  override onComplete(): void {
    this.onError(COMPLETE);
  }

  override stop(): void {
    super.stop();
    const cancelledEarly = this.unanswered > 0;
    if (cancelledEarly && this.ending !== EMPTY && this.ending !== COMPLETE) reportUndeliverable(this.ending);
    this.ending = EMPTY;
  }

  protected override start(): void {
    this.upstream.request(WINDOW);
  }

  private readonly answered = (): void => {
    this.unanswered--;
    if (this.ending === EMPTY) this.upstream.request(1);
    else if (this.unanswered === 0) this.out.end(this.ending);
  };

  /** One cause fails the whole window, so only the first failure counts. */
  private readonly refused = (error: unknown): void => {
    if (!this.writeFailed) this.onError(error);
    this.writeFailed = true;
    this.answered();
  };
}
