import { writeOnNext } from '../../src/drains/outlet.js';
import { branch, type Rule } from '../../src/stages/rule.js';
import { checkOptionalFunction } from '../../src/errors/arguments.js';
import type { Untyped } from '../../src/flowable/assembly.js';
import type { Cardinality, FilteringOperator } from '../../src/flowable/cardinality.js';
import type { Flowable } from '../../src/flowable/flowable.js';
import { EMPTY } from '../../src/protocol/sentinels.js';
import type { Sink, Stage } from '../../src/stages/stage.js';
import { inputOf, type Input, type ValueOf } from '../sources/input.js';
import { NotifiedOperator } from '../transform/notified-operator.js';
import { pacedOperator, pacingBehavior } from '../transform/paced-operator.js';
import type { Combiner } from './zip.js';

/**
 * Joins each item with the latest item of `other`, and drops those that come before `other` has one. Without a
 * combiner it emits pairs. An error of `other` fails the stream; its completion changes nothing.
 *
 * ```text
 * source                           -1---2---3-|
 * b                                ---x---y|
 * withLatestFrom(b, (a, b) => …)   -----A---B-|
 * ```
 *
 * **Backpressure:** passes demand to the source, with no read-ahead. It asks `other` for everything, before the source
 * emits, and keeps the newest.
 *
 * @example
 * ```ts
 * import { just, pipe, withLatestFrom } from 'rxflume';
 *
 * pipe(just(5, 8), withLatestFrom(just('USD', 'EUR'))).subscribe(console.log);
 * // [ 5, 'EUR' ]
 * // [ 8, 'EUR' ]
 * ```
 */
export function withLatestFrom<I extends Input>(
  other: I,
): <T, C extends Cardinality>(source: Flowable<T, C>) => Flowable<[T, ValueOf<I>], C | 'none'>;
export function withLatestFrom<T, I extends Input, R>(
  other: I,
  combiner: (value: T, latest: ValueOf<I>) => R,
): FilteringOperator<T, R>;
export function withLatestFrom(other: Input, combiner?: Combiner): Untyped {
  const second = inputOf('withLatestFrom', other);
  checkOptionalFunction('withLatestFrom', 'combiner', combiner);
  return pacedOperator(
    'withLatestFrom',
    (downstream) => new WithLatestFrom(downstream as Sink<unknown>, second, combiner),
    pairing,
  );
}

class WithLatestFrom extends NotifiedOperator<unknown> {
  private latest: unknown = EMPTY;

  constructor(
    downstream: Sink<unknown>,
    other: Flowable<unknown>,
    readonly combiner: Combiner,
  ) {
    super(downstream, 'withLatestFrom', other);
  }

  override onNext(value: unknown): void {
    const { latest, combiner } = this;
    if (latest === EMPTY) return this.upstream.request(1);
    try {
      value = combiner ? combiner(value, latest) : [value, latest];
    } catch (error) {
      return this.reject(value, error);
    }
    this.out.onNext(value);
  }

  override stop(): void {
    super.stop();
    this.latest = EMPTY;
  }

  protected notified(value: unknown): void {
    this.latest = value;
  }

  protected override notifierCompleted(): void {}
}

const pairing = /* @__PURE__ */ pacingBehavior();

export const withLatestFromRule: Rule = {
  name: 'withLatestFrom',
  behavior: pairing,
  last: true,
  callbacks: ({ arg }: Stage<WithLatestFrom, never>) => [arg.combiner],
  item(step) {
    const [combiner, latest, label] = [step.option('combiner'), `${step.arg}.latest`, step.local('pairing')];
    const pair = `${label}: {
      try {
        value = ${combiner} ? ${combiner}(value, ${latest}) : [value, ${latest}];
      } catch (error) {
        ${step.arg}.reject(value, error);
        break ${label};
      }
      ${writeOnNext(step.option('out'))}
    }`;
    return branch(`${latest} === ${step.use('EMPTY', EMPTY)}`, step.interpret(), pair);
  },
};
