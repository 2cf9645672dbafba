// Compiles only if items keep their types, whatever libraries the project has.
import { from, map, pipe, range, toList, toPromise, type Flowable } from 'rxflume';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export declare function typeOf<A>(value: A): { is<B>(same: Same<A, B>): void };
export declare function itemOf<T>(flow: Flowable<T>): T;
declare const lines: AsyncIterable<string>;

export async function read() {
  for await (const n of range(1, 3)) typeOf(n).is<number>(true);
  const texts = pipe(
    range(1, 3),
    map((n) => n.toFixed()),
  );
  for await (const text of texts[Symbol.asyncIterator]()) typeOf(text).is<string>(true);
  typeOf(await pipe(texts, toList(), toPromise())).is<string[]>(true);
  typeOf(itemOf(from([1]))).is<number>(true);
  typeOf(itemOf(from(lines))).is<string>(true);
  texts.subscribe()[Symbol.dispose]();
  await texts.subscribe()[Symbol.asyncDispose]?.();
}
