export { decodeText } from './decode-text.js';
export type { TextChunk } from './decoder.js';
export { splitLines, type SplitLinesOptions } from './split-lines.js';
