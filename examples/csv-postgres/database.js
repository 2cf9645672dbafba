import { using } from 'rxflume';

/** Connects to a server, given its URL. Otherwise it runs PGlite, in memory or in the given folder. */
export async function connect(database) {
  if (!database?.includes('://')) {
    const { PGlite } = await import('@electric-sql/pglite');
    const pglite = await PGlite.create(database);
    return { query: (text, values) => pglite.query(text, values), close: () => pglite.close() };
  }
  const { default: pg } = await import('pg');
  const client = new pg.Client({ connectionString: database });
  // A lost connection also fails the queries, which is where it is reported.
  client.on('error', () => {});
  await client.connect();
  return { query: (text, values) => client.query(text, values), close: () => client.end() };
}

/** Runs the stream that `work` makes in a transaction. It commits if that completes, and otherwise rolls back. */
export function transaction(db, work, onCommit) {
  return using(
    () => db.query('BEGIN'),
    work,
    async (_, { kind }) => {
      // A lost connection cannot take the ROLLBACK, and needs none.
      if (kind !== 'complete') return db.query('ROLLBACK').catch(() => {});
      await db.query('COMMIT');
      onCommit?.();
    },
  );
}
