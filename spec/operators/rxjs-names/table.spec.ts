import { runScenarios } from '../../support/scenarios.js';
import { rows } from './rows.js';

runScenarios(rows);
