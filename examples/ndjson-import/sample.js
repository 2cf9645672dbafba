import { createWriteStream } from 'node:fs';
import { createGzip } from 'node:zlib';
import { bufferCount, map, pipe, range, toPromise } from 'rxflume';
import { through, toWritable } from 'rxflume/node';

/** Writes a gzipped file of `count` JSON records, one a line. */
export function writeSample(file, count) {
  return pipe(
    range(1, count),
    map((id) => `${JSON.stringify({ id, name: `customer ${id}` })}\n`),
    bufferCount(1000),
    map((lines) => lines.join('')),
    through(() => createGzip()),
    toWritable(() => createWriteStream(file)),
    toPromise(),
  );
}
