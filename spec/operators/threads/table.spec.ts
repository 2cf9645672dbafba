// The table needs a flow to come to rest within one macrotask, so here the code of the workers runs on this thread,
// behind cloned messages in microtasks. The specs beside this one use real workers.
import { map } from '../../../index.js';
import { startJob } from '../../../operators/threads/start-job.js';
import { serve } from '../../../schedulers/threads/serve.js';
import type { WorkerHandle, WorkerOwner } from '../../../schedulers/threads/spawn.js';
import { runScenarios } from '../../support/scenarios.js';
import { rows } from './rows.js';

const work = {
  box: (x) => [x],
  boxUnlessTwo: (x) => (x === 2 ? Promise.reject(new Error('two')) : Promise.resolve([x])),
  boxing: map((x) => [x]),
};

function spawnHere(owner: WorkerOwner): WorkerHandle {
  const postingTo = (receive) => (envelope) => {
    const clone = structuredClone(envelope);
    queueMicrotask(() => receive(clone));
  };
  const handle: WorkerHandle = { post() {}, hold() {}, async terminate() {} };
  serve(startJob, (inbox) => {
    handle.post = postingTo(inbox.receive);
    return postingTo((envelope) => owner.receive(envelope));
  });
  return handle;
}

jest.mock('../../../schedulers/threads/spawn.js', () => ({
  ...jest.requireActual('../../../schedulers/threads/spawn.js'),
  spawn: (owner) => spawnHere(owner),
}));
jest.mock('../../../schedulers/threads/next-turn.js', () => ({ nextTurn: (task) => queueMicrotask(task) }));
jest.mock('../../../operators/threads/load.js', () => ({ load: async (_, [, name]) => work[name] }));

runScenarios(rows);
