import { FlumeError } from '../errors/errors.js';
import { Outlet, type Overflow, type Producer } from './outlet.js';
import { refuse } from '../stages/sinks.js';
import { NO_SINK, type Sink } from '../stages/stage.js';

/** A stream for one subscriber. What is pushed into `out` before it comes, the terminal signal too, waits for it. */
export class Unicast<T> {
  readonly out: Outlet<T>;
  /** The subscriber has come. It stays true after that subscriber has gone. */
  subscribed = false;

  /** `producer` hears of the subscriber's demand, and is stopped on cancel, overflow or a terminal signal. */
  constructor(
    private readonly name: string,
    producer: Producer,
    overflow?: Overflow<T>,
  ) {
    this.out = new Outlet<T>(NO_SINK, name, producer, overflow);
  }

  /** Serves the first sink, and fails every later one. */
  attach(sink: Sink<T>): void {
    if (this.subscribed) {
      const message = `${this.name}: this stream allows only one subscriber. Use share or publish to have more`;
      return refuse(sink, new FlumeError(message, 'ERR_ALREADY_SUBSCRIBED'));
    }
    this.subscribed = true;
    this.out.downstream = sink;
    this.out.open();
  }
}
