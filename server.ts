// The root entry point on Node, Bun and Deno. Browsers and edge runtimes get index.ts, which lacks the compiler.
import { enableCompiler } from './compiler/index.js';

export * from './index.js';

enableCompiler();
