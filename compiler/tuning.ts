/** When code is compiled. Tests lower these, to compile from the first item or from any other. */
export const tuning = {
  /** A subscription adds its items to its chain's profile this many at a time, so a short one never looks it up. */
  probe: 256,
  /** How many items the chains of a profile must have carried. New code is slow until V8 has optimized it. */
  hot: 4000,
  /** How many times a short stream of one shape must have been subscribed to. */
  hotShape: 5000,
};
