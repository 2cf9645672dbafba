// Imports a CSV file into a new Postgres table in batches, then streams the table back out as CSV. Values stay text,
// as typed. The import is one transaction: a bad row or Ctrl-C rolls it all back. With no FILE it makes a sample, and
// `-` is the standard input. The database is PGlite, in memory or in a folder, or a server given by its postgres:// URL.
//
//   node examples/csv-postgres/index.js [FILE] [--database URL|FOLDER] [--table NAME] [--delimiter C] [--encoding NAME]

import { createReadStream } from 'node:fs';
import { parseArgs } from 'node:util';
import { bufferCount, ignoreElements, map, mapAsync, pipe, range, startWith, takeUntil, toPromise } from 'rxflume';
import { fromReadable, toWritable } from 'rxflume/node';
import { progress } from '../progress.js';
import { formatCsv, parseCsv } from './csv.js';
import { connect, transaction } from './database.js';
import { BATCH_SIZE, createTable, insert, select } from './table.js';

const OPTIONS = {
  database: { type: 'string' },
  table: { type: 'string', default: 'csv_import' },
  delimiter: { type: 'string' },
  encoding: { type: 'string' },
};

const interruption = new AbortController();
// A second Ctrl-C ends the process at once.
process.once('SIGINT', () => interruption.abort());

/** Returns the table, or nothing when Ctrl-C came before the commit. */
async function importCsv(db, records, name) {
  let table;
  let stored = 0;
  let committed = false;

  async function store(batch, { signal }) {
    const rows = table ? batch : batch.slice(1);
    table ??= await createTable(db, name, batch[0]);
    // A cancel does not stop this function, and after the ROLLBACK a statement would run outside the transaction.
    if (signal.aborted) return;
    await insert(db, table, rows);
    stored += rows.length;
    // A terminal has the progress line.
    if (!process.stderr.isTTY) process.stderr.write(`stored ${stored} rows\r`);
  }

  const work = () => pipe(records, progress('records'), bufferCount(BATCH_SIZE), mapAsync(store), ignoreElements());
  await run(transaction(db, work, () => (committed = true)));
  console.error(committed ? `committed ${stored} rows to ${name}` : 'interrupted: rolled back');
  return committed ? table : undefined;
}

function exportCsv(db, table) {
  const rows = transaction(db, () => select(db, table));
  return run(pipe(rows, startWith(table.columns), map(formatCsv), toWritable(process.stdout)));
}

/** Ctrl-C cancels the stream, and the promise waits for its clean-up. */
function run(completable) {
  return pipe(completable, takeUntil(interruption.signal), toPromise());
}

function open(file) {
  if (file !== undefined) return fromReadable(() => (file === '-' ? process.stdin : createReadStream(file)));
  return pipe(
    range(1, 1200),
    map((n) => [String(n), `Zoë "${n}", Ltd`, (n * 1.25).toFixed(2)]),
    startWith(['id', 'name', 'amount']),
    map(formatCsv),
  );
}

let db;
try {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (positionals.length > 1) throw new Error('give at most one file');
  if (values.delimiter !== undefined && values.delimiter.length !== 1) throw new Error('--delimiter is one character');
  const records = pipe(open(positionals[0]), parseCsv(values));
  db = await connect(values.database);
  const table = await importCsv(db, records, values.table);
  if (table) await exportCsv(db, table);
  if (interruption.signal.aborted) process.exitCode = 130;
} catch (error) {
  // A reader such as `head` may close the pipe early.
  if (error.code !== 'EPIPE') {
    console.error(`csv-postgres: ${error.message || error.code}`);
    process.exitCode = 1;
  }
} finally {
  await db?.close();
}
