// Imports a gzipped file of JSON records, one a line, into a slow store in batches. The file is read and unpacked only
// as fast as the store takes them. With no FILE, it makes a sample.
//
//   node examples/ndjson-import/index.js [FILE.ndjson.gz]

import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { bufferCount, forEach, mapOptional, pipe, splitLines } from 'rxflume';
import { fromReadable, through } from 'rxflume/node';
import { progress } from '../progress.js';
import { writeSample } from './sample.js';

const counts = { parsed: 0, stored: 0, batches: 0, mostWaiting: 0 };

function importFile(file) {
  return pipe(
    fromReadable(() => createReadStream(file)),
    through(() => createGunzip()),
    splitLines(),
    mapOptional(parse),
    progress('records'),
    bufferCount(500),
    forEach(insert),
  );
}

function parse(line, index) {
  if (line.trim() === '') return undefined;
  try {
    const record = JSON.parse(line);
    counts.parsed++;
    return { record };
  } catch (cause) {
    throw new Error(`line ${index + 1}: ${cause.message}`, { cause });
  }
}

/** Stands for a database's bulk insert. */
async function insert(rows) {
  await sleep(5);
  counts.mostWaiting = Math.max(counts.mostWaiting, counts.parsed - counts.stored);
  counts.stored += rows.length;
  counts.batches++;
}

async function importSample() {
  const folder = await mkdtemp(join(tmpdir(), 'rxflume-'));
  try {
    const file = join(folder, 'sample.ndjson.gz');
    await writeSample(file, 20_250);
    await importFile(file);
  } finally {
    await rm(folder, { recursive: true });
  }
}

try {
  await (process.argv[2] ? importFile(process.argv[2]) : importSample());
  console.log(`${counts.stored} records in ${counts.batches} batches; at most ${counts.mostWaiting} waited at once`);
} catch (error) {
  console.error(`ndjson-import: ${error.message} (${counts.stored} records were stored)`);
  process.exitCode = 1;
}
