import { expect, it, onTestFinished, vi } from "vitest";
import { transaction } from "../../framework/index.ts";
import { withSubscribers } from "../../framework/support/instrumentation.ts";
import { onEachDatabase, seedFleet } from "./harbour.ts";

onEachDatabase((db) => {
  const queries = async (work) =>
    (await db.statements(work)).filter((text) => text.startsWith("select")).length;

  it("reuses a read within a request, as fresh objects", async () => {
    const { Sample, request } = await db.load();
    const { id } = await Sample.create({ data: { a: 1 } });
    const hits = vi.fn();
    const readAll = async () => {
      const sample = await Sample.findByKey(id);
      expect(sample.data).toEqual({ a: 1 });
      sample.data.a = 2;
      return [await Sample.count(), await Sample.exists(), await Sample.sum("whole")];
    };
    await request(async () => {
      const readTwice = async () => [await queries(readAll), await queries(readAll)];
      const sent = await withSubscribers({ query: ({ cached }) => cached && hits() }, readTwice);
      expect([...sent, hits.mock.calls.length]).toEqual([4, 0, 4]);
      expect([
        await queries(() => Sample.findByKey(id + 1)),
        await queries(() => Sample.count({ reload: true })),
      ]).toEqual([1, 1]);
      expect(await queries(() => transaction(readAll))).toBe(4);
    });
    expect([await request(() => queries(readAll)), await queries(readAll), await queries(readAll)]).toEqual([
      4, 4, 4,
    ]);
  });

  it("forgets everything at any write or rollback", async () => {
    const models = await db.load();
    const { ada, out } = await seedFleet(models);
    const miles = async () => (await models.Ship.findByKey(ada.id, { include: "legs" })).legs[0].miles;
    await models.request(async () => {
      expect(await miles()).toBe(5);
      await out.update({ miles: 6 });
      expect(await miles()).toBe(6);
      await db.knex("legs").update({ miles: 7 });
      expect(await miles()).toBe(7);
      await transaction(async () => (await out.update({ miles: 8 })) && (await miles()) !== 8);
      expect(await miles()).toBe(7);
    });
  });

  it("can be turned off", async () => {
    const { Ship, request } = await db.load({}, { cacheQueriesDuringRequest: false, cacheQueries: false });
    expect(
      await request(() =>
        queries(async () => [await Ship.count({ cache: 5 }), await Ship.count({ cache: 5 })]),
      ),
    ).toBe(2);
  });

  it("keeps a result across requests for its minutes, whatever is written", async () => {
    const { Sample } = await db.load({}, { defaultCacheTime: 30 });
    vi.useFakeTimers({ toFake: ["Date", "performance"] });
    onTestFinished(() => void vi.useRealTimers());
    const values = { big: 9007199254740993n, bytes: Buffer.from("a"), instant: new Date(0) };
    await Sample.create(values);
    const sizes = async () => [
      (await Sample.findAll({ cache: 2 })).length,
      (await Sample.findAll({ cache: true })).length,
    ];
    await sizes();
    await Sample.create();
    expect(await Sample.findAll({ cache: 2 })).toEqual([expect.objectContaining(values)]);
    expect([await sizes(), (await Sample.findAll({ cache: 2, order: "id" })).length]).toEqual([[1, 1], 2]);
    vi.advanceTimersByTime(3 * 60_000);
    expect(await sizes()).toEqual([2, 1]);
    vi.advanceTimersByTime(30 * 60_000);
    expect(await sizes()).toEqual([2, 2]);
  });

  it("takes a finder's `cache` from the application's defaults", async () => {
    const { Dock } = await db.load({}, { argumentDefaults: { count: { cache: 5 } } });
    expect(await Dock.count()).toBe(0);
    await Dock.create({ name: "North" });
    expect([await Dock.count(), await Dock.count({ cache: false })]).toEqual([0, 1]);
  });
});
