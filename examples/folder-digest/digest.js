// This module runs in the threads. Only a path goes in and a small record comes out, so little is cloned.

import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { brotliCompressSync, constants } from 'node:zlib';

const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } };
/** Files are read and compressed a block at a time, so that their size does not matter. */
const block = Buffer.alloc(4 * 1024 * 1024);

/** @param {string} path */
export default function digest(path) {
  const hash = createHash('sha256');
  const file = openSync(path);
  let bytes = 0;
  let compressed = 0;
  try {
    for (let length; (length = readSync(file, block)) > 0; bytes += length) {
      hash.update(block.subarray(0, length));
      compressed += brotliCompressSync(block.subarray(0, length), BROTLI).length;
    }
  } finally {
    closeSync(file);
  }
  return { path, sha256: hash.digest('hex'), bytes, compressed };
}
