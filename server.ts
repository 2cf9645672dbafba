// The root entry point on Node, Bun and Deno. Browsers and edge runtimes get index.ts.
export * from './index.js';
