import { checkOptions, invalidArgument } from '../src/errors/arguments.js';
import { hooks } from '../src/protocol/hooks.js';
import { checkScheduler, type Scheduler, type SchedulerOptions } from '../src/time/scheduler.js';
import { asyncScheduler } from './async.js';

/** Checks the `scheduler` option. Call the result for each subscription, because a hook can change the default. */
export function schedulerOption(operator: string, options: SchedulerOptions | undefined): () => Scheduler {
  const checked = checkOptions(operator, options);
  if ('schedule' in checked) throw invalidArgument(operator, 'options', '{ scheduler }, not a bare scheduler', options);
  const { scheduler } = checked;
  if (scheduler !== undefined) checkScheduler(operator, scheduler);
  return () => scheduler ?? hooks.scheduler ?? asyncScheduler;
}
