/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars */

// The host's types that public signatures name. These empty declarations merge into the real ones and add nothing to
// them; in a project with neither the DOM library nor Node's types, they let ours compile.
declare global {
  interface AbortSignal {}
  interface ReadableStream<R> {}
  interface WritableStream<W> {}
  interface URL {}
}

export {};
