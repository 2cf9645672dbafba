import { andThen, flatMapIterable, fromCallable, ignoreElements, pipe, repeat, takeWhile } from 'rxflume';

export const BATCH_SIZE = 500;
/** The column with each row's line in the file, which keeps their order. */
const LINE = '"#line"';

const quote = (name) => `"${name.replaceAll('"', '""')}"`;

/** Makes a table with a text column for each field of the header. It fails if the table exists. */
export async function createTable(db, name, header) {
  const columns = header.fields.map((field) => field.trim());
  const unnamed = columns.indexOf('');
  if (unnamed >= 0)
    throw new Error(`line ${header.line}: column ${unnamed + 1} has no name. The header must be the first row`);
  const definitions = columns.map((column) => `${quote(column)} text`);
  await db.query(`CREATE TABLE ${quote(name)} (${LINE} bigint PRIMARY KEY, ${definitions})`);
  return { name, columns };
}

/** The batch goes as one parameter, because a statement can take only 65,535. */
export function insert(db, { name, columns }, records) {
  const values = columns.map((_, i) => `record->'fields'->>${i}`);
  return db.query(
    `INSERT INTO ${quote(name)} SELECT (record->>'line')::bigint, ${values}
     FROM jsonb_array_elements($1::text::jsonb) AS record`,
    [JSON.stringify(records)],
  );
}

/** Reads the rows through a cursor, one batch at a time and only under demand. It needs a transaction. */
export function select(db, { name, columns }) {
  const query = `SELECT ARRAY[${columns.map(quote)}] AS fields FROM ${quote(name)} ORDER BY ${LINE}`;
  const rows = pipe(
    fromCallable(() => db.query(`FETCH ${BATCH_SIZE} FROM export`)),
    repeat(),
    takeWhile((batch) => batch.rows.length > 0),
    flatMapIterable((batch) => batch.rows.map((row) => row.fields)),
  );
  return pipe(
    fromCallable(() => db.query(`DECLARE export CURSOR FOR ${query}`)),
    ignoreElements(),
    andThen(rows),
  );
}
