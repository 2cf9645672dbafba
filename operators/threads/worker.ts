// The script of every thread in a pool.
import { serve } from '../../schedulers/threads/serve.js';
import { startJob } from './start-job.js';

serve(startJob);
