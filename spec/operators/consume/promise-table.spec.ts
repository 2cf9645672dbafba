import { runScenarios } from '../../support/scenarios.js';
import { rows } from './promise-rows.js';

runScenarios(rows);
