export { filter } from './filter.js';
export { hide } from './hide.js';
export { map } from './map.js';
export { scan } from './scan.js';
export { skip } from './skip.js';
export { take } from './take.js';
export { takeUntil } from './take-until.js';
