/** When code is compiled. Tests lower these, to compile from the first item or from any other. */
export const tuning = {
  /** A subscription looks up its chain's profile, which costs as much as some thirty items, once in this many. */
  probe: 256,
  /** How many items the chains of a profile must have carried. New code is slow until V8 has optimized it. */
  hot: 8000,
  /** How many times a short stream of one shape must have been subscribed to. */
  hotShape: 5000,
};
