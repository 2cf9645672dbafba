import { expectTypeOf } from 'expect-type';
import { just, parallel, pipe, range } from '../../index.js';
import type { Flowable, MappingOperator, Maybe, Operator, ParallelFlowable, Single } from '../../index.js';
import { mapOnThreads, runOnThreads } from '../../operators/threads/index.js';

/** What `typeof import('./work.js')` gives. */
interface Work {
  default(n: number): string;
  measure(image: { bytes: Uint8Array }): Promise<number>;
  version: string;
}

interface Operators {
  default: Operator<number, string, 'one'>;
  label: MappingOperator<number, string>;
  chunk(size: number): Operator<number, number[]>;
}

declare const url: URL;
declare const one: Single<number>;
const images = just({ bytes: new Uint8Array() }, { bytes: new Uint8Array() });

expectTypeOf(pipe(one, mapOnThreads<Work>(url))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(one, mapOnThreads<Work>(url, { onFailure: 'retry' }))).toEqualTypeOf<Single<string>>();
expectTypeOf(pipe(one, mapOnThreads<Work>(url, { onFailure: 'skip' }))).toEqualTypeOf<Maybe<string>>();
expectTypeOf(pipe(one, mapOnThreads<Work>(url, { onFailure: (_, n) => (n < 3 ? 'retry' : 'stop') }))).toEqualTypeOf<
  Maybe<string>
>();
expectTypeOf(
  pipe(images, mapOnThreads<Work, 'measure'>(url, { export: 'measure', transfer: (image) => [image.bytes.buffer] })),
).toEqualTypeOf<Flowable<number>>();
expectTypeOf(pipe(one, mapOnThreads(url, { export: 'anything' }))).toEqualTypeOf<Single<unknown>>();
expectTypeOf(
  pipe(just('a/b'), mapOnThreads<typeof import('node:path'), 'basename'>('node:path', { export: 'basename' })),
).toEqualTypeOf<Single<string>>();

// @ts-expect-error: the function takes numbers
pipe(images, mapOnThreads<Work>(url));
// @ts-expect-error: the export is not a function
mapOnThreads<Work, 'version'>(url, { export: 'version' });
// @ts-expect-error: the name is needed at run time too
mapOnThreads<Work, 'measure'>(url);
// @ts-expect-error: the types would be those of the default export
mapOnThreads<Work>(url, { export: 'measure' });
// @ts-expect-error: this module has no default export
pipe(one, mapOnThreads<Omit<Work, 'default'>>(url));

const rails = pipe(range(0, 9), parallel());
expectTypeOf(pipe(rails, runOnThreads<Operators>(url))).toEqualTypeOf<ParallelFlowable<string>>();
expectTypeOf(pipe(rails, runOnThreads<Operators, 'label'>(url, { export: 'label' }))).toEqualTypeOf<
  ParallelFlowable<string>
>();
expectTypeOf(pipe(rails, runOnThreads<Operators, 'chunk'>(url, { export: 'chunk', args: [2] }))).toEqualTypeOf<
  ParallelFlowable<number[]>
>();
expectTypeOf(pipe(rails, runOnThreads(url, { export: 'anything', args: [1] }))).toEqualTypeOf<
  ParallelFlowable<unknown>
>();

// @ts-expect-error: the size is a number
runOnThreads<Operators, 'chunk'>(url, { export: 'chunk', args: ['2'] });
// @ts-expect-error: a function that makes an operator needs args
runOnThreads<Operators, 'chunk'>(url, { export: 'chunk' });
// @ts-expect-error: the operator takes numbers
pipe(images, parallel(), runOnThreads<Operators, 'label'>(url, { export: 'label' }));
// @ts-expect-error: it needs rails
pipe(one, runOnThreads<Operators>(url));
