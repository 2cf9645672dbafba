// What is measured. A library takes part in a row by having a job of that name in bench/libraries.
import { EVENT_ROWS } from './events.js';
import { FIRST_RUN_SIZES, firstRunRows } from './first-run.js';
import { audiences, splits } from './workload.js';

export const LIBRARIES = {
  rxflume: 'rxflume',
  uncompiled: 'uncompiled',
  rxjs: 'RxJS',
  most: 'most',
  wonka: 'wonka',
  ix: 'IxJS',
  effect: 'Effect',
  readable: 'Readable',
  loop: 'loop',
};

export const MODES = ['fresh', 'busy'];

/** Only the synchronous rows are also measured in a fresh process. */
export const modesOf = ({ group }) => (group === 'synchronous' ? MODES : ['busy']);

/** The rows that also run under limited demand and with fusion defeated. */
export const CORE = ['filter-map-reduce', 'six stages', 'scan', 'flatMap to ranges', 'flatMap to just'];
export const VARIANTS = ['unbounded', 'request(128)', 'request(1)', 'hidden'];

const SYNCHRONOUS = [
  ...CORE,
  'records',
  'strings',
  ...['flatMap', 'concatMap', 'switchMap'].flatMap((name) => Object.keys(splits(name))),
  ...['merge', 'zip', 'combineLatest', 'groupBy', 'bufferCount', 'distinct'],
  ...Object.keys(audiences()),
  ...['replay', 'churn', 'tiny pipelines', 'scrabble'],
];

const ASYNCHRONOUS = [
  'async generator',
  'mapAsync',
  'promises in concatMap',
  'promises in flatMap',
  'observeOn',
  'for await',
  'file lines',
];

/** The default set leaves these to `--all`: RxJS takes long over them, and `flatMap` has their like. */
const LONG = /^(concat|switch)Map 1(x1M|Mx1)$/;

/** `like` names the row whose result a variant must match, and whose RxJS time it is compared with. */
export const ROWS = [
  ...SYNCHRONOUS.map((name) => ({ name, group: 'synchronous' })),
  ...CORE.flatMap((like) => VARIANTS.map((variant) => ({ name: `${like}, ${variant}`, group: 'demand', like }))),
  ...EVENT_ROWS.map((name) => ({ name, group: 'events' })),
  ...FIRST_RUN_SIZES.flatMap((size) => firstRunRows(size).map((name) => ({ name, group: 'first run', size }))),
  ...ASYNCHRONOUS.map((name) => ({ name, group: 'asynchronous' })),
];

export const DEFAULT_ROWS = ROWS.filter(({ name, group }) => group !== 'demand' && !LONG.test(name));
