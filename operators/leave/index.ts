export { forEach } from './for-each.js';
export { getSync } from './get-sync.js';
export { toPromise } from './to-promise.js';
export { firstValueFrom, lastValueFrom, type ValueFromOptions } from './value-from.js';
