import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Sessions } from "../../framework/session/sessions.ts";
import { defaultSessionSettings } from "../../framework/session/settings.ts";
import { databaseKinds, scratchDatabase } from "../support/databases.ts";
import { redisUrl, scratchRedis } from "../support/redis.ts";

/** Two processes on one store. */
async function processes(kind) {
  const knex = kind === "redis" ? undefined : (await scratchDatabase(kind)).knex;
  const storage = knex
    ? { sessionStorage: "database" }
    : { sessionStorage: "redis", ...scratchRedis().settings };
  const open = async () => {
    const sessions = await Sessions.open({
      settings: { ...defaultSessionSettings, ...storage },
      secrets: ["secret"],
      knex: () => knex,
      onError: () => {},
    });
    onTestFinished(() => sessions.close());
    return sessions;
  };
  return [await open(), await open()];
}

const set = (values) => (session) => Object.assign(session.data, values);
const remove = (name) => (session) => delete session.data[name];
const clear = (session) => session.clear();
const renew = (session) => session.renew();
const both = (first, second) => (session) => [first(session), second(session)];

const RACES = [
  ["different keys", { user: 1 }, set({ a: 1 }), set({ b: new Date(5) }), { user: 1, a: 1, b: new Date(5) }],
  ["one key", { user: 1 }, set({ a: { x: 1 } }), set({ a: { y: 2 } }), { user: 1, a: { y: 2 } }],
  ["a change at depth", { a: [1], b: 1 }, set({ b: 2 }), ({ data }) => data.a.push(2), { a: [1, 2], b: 2 }],
  ["a removal, then a write", { user: 1, a: 1 }, remove("user"), set({ b: 2 }), { a: 1, b: 2 }],
  ["a write, then a removal", { user: 1, a: 1 }, set({ b: 2 }), remove("user"), { a: 1, b: 2 }],
  ["the last key's removal, then a write", { a: 1 }, remove("a"), set({ b: 2 }), { b: 2 }],
  ["a write, then the last key's removal", { a: 1 }, set({ b: 2 }), remove("a"), { b: 2 }],
  ["two removals", { a: 1, b: 2 }, remove("a"), remove("b"), {}],
  ["a write, then a clear", { user: 1 }, set({ a: 1 }), clear, {}],
  ["a clear, then a write", { user: 1 }, clear, set({ a: 1 }), {}],
  ["a write, then a clear and a write", { user: 1 }, set({ a: 1 }), both(clear, set({ b: 2 })), { b: 2 }],
  [
    "a write, then a renewal",
    { a: 1 },
    set({ b: 2 }),
    both(renew, set({ user: 1 })),
    { a: 1, b: 2, user: 1 },
  ],
  ["a clear, then a renewal", { user: 1 }, clear, renew, {}],
  ["a clear, then a sign-in", { user: 1, a: 1 }, clear, both(renew, set({ user: 2 })), { user: 2 }],
  ["two renewals", { user: 1 }, renew, renew, { user: 1 }],
  [
    "two flash messages",
    { user: 1 },
    set({ $flash: { a: "A" } }),
    set({ $flash: { b: "B" } }),
    { user: 1, $flash: { a: "A", b: "B" } },
  ],
  [
    "a new flash message, then a page that showed the old ones",
    { $flash: { a: "Old", b: "Old" } },
    set({ $flash: { a: "New", b: "Old" } }),
    set({ $flash: undefined }),
    { $flash: { a: "New" } },
  ],
];

test("a store that takes no write, yet shows no newer version, is an error and keeps the old values", async () => {
  const { knex } = await scratchDatabase("SQLite");
  const settings = { ...defaultSessionSettings, sessionStorage: "database" };
  const sessions = await Sessions.open({ settings, secrets: [], knex: () => knex, onError: () => {} });
  const first = sessions.blank();
  first.data.user = 1;
  const cookie = await first.commit();
  await knex.raw("create trigger frozen before update on wheels_sessions begin select raise(ignore); end");
  const session = await sessions.load(cookie);
  session.data.user = 2;
  await expect(session.commit()).rejects.toMatchObject({ code: "Wheels.SessionNotSaved", status: 503 });
  expect((await sessions.load(cookie)).data.user).toBe(1);
});

describe.each([...databaseKinds, ...(redisUrl ? ["redis"] : [])])("overlapping requests on %s", (kind) => {
  async function begin(sessions, data) {
    const session = sessions.blank();
    Object.assign(session.data, data);
    return session.commit();
  }

  test("each store only what they changed", async () => {
    const [one, other] = await processes(kind);
    for (const [name, before, first, second, after] of RACES) {
      let cookie = await begin(one, before);
      const requests = [
        [await one.load(cookie), first],
        [await other.load(cookie), second],
      ];
      for (const [session, work] of requests) {
        work(session);
        const change = await session.commit();
        if (change !== undefined) cookie = change;
      }
      expect.soft({ ...(await one.load(cookie)).data }, name).toEqual(after);
    }
  });

  test("lose nothing when many end in one millisecond", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const all = await processes(kind);
    const cookie = await begin(all[0], { user: 1 });
    const names = Array.from({ length: 12 }, (_, n) => `key${n}`);
    const sessions = await Promise.all(names.map((_, n) => all[n % 2].load(cookie)));
    await Promise.all(sessions.map((session, n) => ((session.data[names[n]] = n), session.commit())));
    expect(Object.keys((await all[0].load(cookie)).data).sort()).toEqual(["user", ...names].sort());
  });

  test("find no session once its last value is removed, and report no end for it", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const [sessions] = await processes(kind);
    const cookie = await begin(sessions, { a: 1 });
    const session = await sessions.load(cookie);
    delete session.data.a;
    expect([await session.commit(), (await sessions.load(cookie)).isNew]).toEqual([null, true]);
    vi.setSystemTime(Date.now() + 121 * 60_000);
    const onEnd = vi.fn();
    await sessions.sweep(onEnd);
    expect(onEnd).not.toHaveBeenCalled();
  });
});
