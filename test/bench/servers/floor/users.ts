export interface User {
  id: number;
  name: string;
  email: string;
  city: string;
}

interface Users {
  list(): User[] | Promise<User[]>;
  find(id: number): User | undefined | Promise<User | undefined>;
  insert(values: string[]): unknown;
}

const LIST = "select id, name, email, city from users order by id limit 50";
const FIND = "select id, name, email, city from users where id = $1";
const INSERT = "insert into users (name, email, city) values ($1, $2, $3)";

export function openUsers(url: string): Promise<Users> {
  return url.startsWith("sqlite:") ? inSqlite(url.slice("sqlite:".length)) : inPostgres(url);
}

async function inSqlite(file: string): Promise<Users> {
  const { default: Sqlite } = await import("better-sqlite3");
  const database = new Sqlite(file);
  database.pragma("journal_mode = wal");
  database.pragma("foreign_keys = on");
  const [list, find, insert] = [LIST, FIND, INSERT].map((sql) =>
    database.prepare<unknown[], User>(sql.replace(/\$\d/g, "?")),
  );
  return { list: () => list.all(), find: (id) => find.get(id), insert: (values) => insert.run(values) };
}

async function inPostgres(connectionString: string): Promise<Users> {
  const { Pool } = await import("pg");
  const pool = new Pool({ connectionString, max: 10 });
  return {
    list: async () => (await pool.query<User>({ name: "list", text: LIST })).rows,
    find: async (id) => (await pool.query<User>({ name: "find", text: FIND, values: [id] })).rows[0],
    insert: (values) => pool.query({ name: "insert", text: INSERT, values }),
  };
}
