import { emitUpTo, endOf, SliceSubscription, type Slice, type SliceEmitter } from '../src/stages/slice.js';
import { Stage, type Receipt } from '../src/stages/stage.js';
import { generating } from './generating.js';
import { heatNeeded, markHot, profileOf, type Profile } from './profile.js';
import { tuning } from './tuning.js';
import { writeLoop, writePush, type Loop } from './write-chain.js';

/** A long slice is looked up after this many items: enough to tell that it is not cut short at once. */
const FIRST_LOOK = 16;

/** Adds a stage's items to its chain's profile, and returns that once it is hot. */
function hotProfile(head: Stage): Profile | undefined {
  let profile = head.profile as Profile | undefined;
  if (profile?.hot) return profile;
  if (head.heat < tuning.probe) return undefined;
  profile = head.profile = profile ?? profileOf(head);
  profile.heat += head.heat;
  head.heat = 0;
  if (profile.hot) return profile;
  if (profile.heat < heatNeeded()) return undefined;
  markHot(profile);
  return profile;
}

/** Emits a slice: through the stages as they are while it counts the items, and by a compiled loop once they are hot. */
export function emitCounting(emitter: SliceEmitter, slice: Slice, index: number): number {
  const items = slice.items;
  while (!emitter.missed && emitter.requested > 0 && index < endOf(slice)) {
    const head = emitter.downstream as Stage;
    if (head.behavior.rule === 0 || head.done) return emitUpTo(emitter, slice, index, Infinity);
    const profile = head.profile as Profile | undefined;
    const loop = (items === undefined ? profile?.range : profile?.array) ?? findLoop(emitter, slice, index);
    index = loop?.(emitter, items, index, slice.end) ?? emitAsItIs(emitter, slice, index);
  }
  return index;
}

function findLoop(emitter: SliceEmitter, slice: Slice, index: number): Loop | undefined {
  const head = emitter.downstream as Stage;
  if (head.heat === 0 && head.profile === undefined) {
    // Items come by this loop alone, so the stage need not count them too.
    if (emitter instanceof SliceSubscription) head.onNext = head.behavior.onNext;
    if (endOf(slice) - index >= tuning.probe) head.heat = Math.max(0, tuning.probe - FIRST_LOOK);
  }
  const profile = hotProfile(head);
  const root = slice.items === undefined ? 'range' : 'array';
  return profile?.rules.length ? (profile[root] ??= generating(() => writeLoop(profile, root))) : undefined;
}

/** Emits and counts items until the next look at the chain, which has not proved hot or has changed. */
function emitAsItIs(emitter: SliceEmitter, slice: Slice, index: number): number {
  const head = emitter.downstream as Stage;
  const heat = head.heat;
  if ((head.profile as Profile | undefined)?.hot) head.profile = undefined;
  const next = emitUpTo(emitter, slice, index, index + Math.max(1, tuning.probe - heat));
  head.heat = heat + (next - index);
  return next;
}

/** The `onNext` that a stage with a rule starts with. */
export function countingOnNext(this: Stage, value: unknown): Receipt {
  const { behavior, upstream } = this;
  // The stage before is compiled with this one, and counts for both.
  if (upstream instanceof Stage && upstream.behavior.counting !== undefined) this.onNext = behavior.onNext;
  else if (++this.heat >= tuning.probe && !this.done) {
    const profile = hotProfile(this);
    if (profile) {
      const push = profile.rules.length > 0 && (profile.push ??= generating(() => writePush(profile, retire)));
      this.onNext = push || behavior.onNext;
      return this.onNext(value);
    }
  }
  return behavior.onNext.call(this, value);
}

/** Takes compiled code off a chain that has changed. It may become hot again in its new form. */
function retire(head: Stage, value: unknown): Receipt {
  head.profile = undefined;
  head.heat = 0;
  head.onNext = head.behavior.counting ?? head.behavior.onNext;
  return head.behavior.onNext.call(head, value);
}
