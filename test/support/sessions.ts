import { openSession, type SessionOptions } from '../../src/session/open.js';
import type { Session } from '../../src/session/session.js';
import { dataTable } from './tables.js';

/** Gives each test of the enclosing `describe` a way to open sessions, which are closed after it. */
export function useSessions() {
  const opened: Session[] = [];
  afterEach(async () => {
    for (const session of opened.splice(0)) await session.close();
  });
  return async (tables: Record<string, string> = {}, options: SessionOptions = {}) => {
    const session = openSession(options);
    opened.push(session);
    for (const [name, text] of Object.entries(tables)) await session.create(name, dataTable(text));
    return session;
  };
}

export async function rowsOf(session: Session, query: string) {
  await session.sql(query, { into: 'answer' });
  return (await session.table('answer')).rows();
}

/** The first column of a query or a table. */
export async function valuesOf(session: Session, query: string) {
  return (await rowsOf(session, query)).map((row) => Object.values(row)[0]);
}
