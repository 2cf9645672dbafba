import { bufferCountRule } from '../operators/batch/buffer-count.js';
import { groupByRule } from '../operators/batch/group-by.js';
import { combineLatestRule } from '../operators/combine/combine-latest.js';
import { withLatestFromRule } from '../operators/combine/with-latest-from.js';
import { doOnNextRule } from '../operators/effects/do-on-next.js';
import { concatMapRule } from '../operators/flatten/concat-map.js';
import { flatMapIterableRule } from '../operators/flatten/flat-map-iterable.js';
import { mergeInnerRule, mergeRule } from '../operators/flatten/merge-drain.js';
import { switchMapRule } from '../operators/flatten/switch-map.js';
import { collectRule } from '../operators/reduce/collect.js';
import { countRule } from '../operators/reduce/count.js';
import { firstRule } from '../operators/reduce/first.js';
import { lastRule } from '../operators/reduce/last.js';
import { minMaxRule } from '../operators/reduce/min-max.js';
import { quantifierRule } from '../operators/reduce/quantifiers.js';
import { reduceRule, reduceWithRule } from '../operators/reduce/reduce.js';
import { sumRule } from '../operators/reduce/sum.js';
import { toListRule } from '../operators/reduce/to-list.js';
import { toMapRule } from '../operators/reduce/to-map.js';
import { distinctUntilChangedRule } from '../operators/transform/distinct-until-changed.js';
import { distinctRule } from '../operators/transform/distinct.js';
import { filterRule } from '../operators/transform/filter.js';
import { mapOptionalRule } from '../operators/transform/map-optional.js';
import { mapRule } from '../operators/transform/map.js';
import { pairwiseRule } from '../operators/transform/pairwise.js';
import { scanRule } from '../operators/transform/scan.js';
import { skipWhileRule } from '../operators/transform/skip-while.js';
import { skipRule } from '../operators/transform/skip.js';
import { takeUntilRule } from '../operators/transform/take-until.js';
import { takeThroughRule, takeWhileRule } from '../operators/transform/take-while.js';
import { takeRule } from '../operators/transform/take.js';
import { followingRule } from '../src/drains/arbiter.js';
import { guardingRule } from '../src/flowable/consumer.js';
import { callingRule } from '../src/flowable/subscribe.js';
import type { Rule } from '../src/stages/rule.js';
import { forwardingRule } from '../src/stages/sinks.js';

/** Every rule, by the number that its behavior is given. A behavior with no rule has 0. */
export const RULES: readonly (Rule | undefined)[] = [
  undefined,
  bufferCountRule,
  groupByRule,
  combineLatestRule,
  withLatestFromRule,
  doOnNextRule,
  concatMapRule,
  flatMapIterableRule,
  mergeRule,
  mergeInnerRule,
  switchMapRule,
  collectRule,
  countRule,
  firstRule,
  lastRule,
  minMaxRule,
  quantifierRule,
  reduceRule,
  reduceWithRule,
  sumRule,
  toListRule,
  toMapRule,
  distinctUntilChangedRule,
  distinctRule,
  filterRule,
  mapOptionalRule,
  mapRule,
  pairwiseRule,
  scanRule,
  skipWhileRule,
  skipRule,
  takeThroughRule,
  takeUntilRule,
  takeWhileRule,
  takeRule,
  followingRule,
  forwardingRule,
  guardingRule,
  callingRule,
];
