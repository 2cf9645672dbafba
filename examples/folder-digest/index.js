// Hashes and compresses every file under a folder, on all cores, and lists the results in order. It writes nothing.
//
//   node examples/folder-digest/index.js FOLDER [THREADS]

import { readdir } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { doOnNext, from, pipe, reduce, toPromise } from 'rxflume';
import { mapOnThreads, ThreadPool } from 'rxflume/threads';
import { clearProgress, progress } from '../progress.js';

async function* filesUnder(folder) {
  const entries = await readdir(folder, { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.isDirectory()) yield* filesUnder(join(folder, entry.name));
    else if (entry.isFile()) yield join(folder, entry.name);
  }
}

function skipUnreadable(error) {
  clearProgress();
  console.error(`folder-digest: skipped: ${error.message}`);
  process.exitCode = 1;
  return 'skip';
}

try {
  const [folder, threads] = process.argv.slice(2);
  if (folder === undefined) throw new Error('usage: node examples/folder-digest/index.js FOLDER [THREADS]');
  const pool = new ThreadPool({ size: threads === undefined ? undefined : Number(threads) });
  const start = performance.now();

  const { files, bytes, compressed } = await pipe(
    // The folder is walked only as fast as the threads take its files.
    from(filesUnder(folder)),
    mapOnThreads(new URL('./digest.js', import.meta.url), { pool, onFailure: skipUnreadable }),
    progress('files'),
    doOnNext(clearProgress),
    doOnNext((file) => console.log(`${file.sha256}  ${relative(folder, file.path)}`)),
    reduce(
      (sum, file) => ({
        files: sum.files + 1,
        bytes: sum.bytes + file.bytes,
        compressed: sum.compressed + file.compressed,
      }),
      { files: 0, bytes: 0, compressed: 0 },
    ),
    toPromise(),
  );

  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  console.log(`${files} files, ${bytes} bytes, ${compressed} with Brotli; ${seconds} s on a pool of ${pool.size}`);
} catch (error) {
  console.error(`folder-digest: ${error.message}`);
  process.exitCode = 1;
}
