import { PassThrough, Readable } from 'node:stream';
import { never, parallel, pipe, sequential, type Flowable } from '../../index.js';
import { inspect } from '../../inspect/index.js';
import { fromReadable, through, toWritable } from '../../operators/node/index.js';
import { mapOnThreads, runOnThreads } from '../../operators/threads/index.js';
import { newPool, workUrl } from '../operators/threads/real.js';
import { allStages } from './support.js';

const pool = newPool({ size: 1 });

test.each<[string, () => Flowable<unknown>]>([
  [
    'fromReadable through toWritable',
    () =>
      pipe(
        fromReadable(new Readable({ read() {} })),
        through(() => new PassThrough()),
        toWritable(new PassThrough()),
      ),
  ],
  ['never mapOnThreads', () => pipe(never(), mapOnThreads(workUrl('functions.js'), { pool }))],
  [
    'sequential never parallel runOnThreads',
    () => pipe(never(), parallel({ rails: 1 }), runOnThreads(workUrl('operators.js'), { pool }), sequential()),
  ],
])('a snapshot goes through %s', (names, build) => {
  const subscription = build().subscribe();
  const { stages, verdict } = inspect(subscription);
  subscription.dispose();
  expect(allStages(stages).map(({ name }) => name)).toEqual([...names.split(' '), 'subscribe']);
  expect(verdict.kind).toBe('quiet');
});
