/** "No value". Never exported from the package, so every user value, `undefined` included, differs from it. */
export const EMPTY: unique symbol = /* @__PURE__ */ Symbol();
export type Empty = typeof EMPTY;

/** Completion, in a field that otherwise holds an error: anything can be an error. */
export const COMPLETE: unique symbol = /* @__PURE__ */ Symbol();
