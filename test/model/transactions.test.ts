import { execFile } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { build } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { Model, transaction } from "../../framework/index.ts";
import { openDatabases } from "../support/databases.ts";
import { repository } from "../support/paths.ts";
import { code, messages, names, onEachDatabase } from "./harbour.ts";

const fail = () => Promise.reject(new Error("stop"));

onEachDatabase((db) => {
  it("is joined by helpers, Objection and Knex without being handed to them", async () => {
    const { Port } = await db.load();
    const counts = async () => [
      await Port.count(),
      await Port.query().resultSize(),
      (await db.knex("ports")).length,
    ];
    const work = async () => {
      await Port.create({ name: "Oslo" });
      await Promise.all([Port.query().insert({ name: "Bergen" }), db.knex("ports").insert({ name: "Bodø" })]);
      expect(await counts()).toEqual([3, 3, 3]);
      await fail();
    };
    await expect(transaction(work)).rejects.toThrow("stop");
    expect(await counts()).toEqual([0, 0, 0]);
  });

  it("lets models join a transaction that Objection began", async () => {
    const { Port } = await db.load();
    await expect(
      Port.transaction(async () => (await Port.create({ name: "Oslo" })) && fail()),
    ).rejects.toThrow("stop");
    expect(await Port.transaction(async () => (await Port.create({ name: "Bergen" })).name)).toBe("Bergen");
    expect(names(await Port.findAll())).toEqual(["Bergen"]);
  });

  it("nests through savepoints, rolls back at false, and carries on after a refused write", async () => {
    const { Port } = await db.load();
    const result = await transaction(async () => {
      await Port.create({ name: "A" });
      await transaction(async () => (await Port.create({ name: "B" })) && fail()).catch(() => {});
      await transaction(async () => (await Port.create({ name: "C" })) && false);
      expect(messages(await Port.create({ name: "A" }))).toEqual(["Name has already been taken"]);
      await transaction(() => Port.create({ name: "D" }));
      return "done";
    });
    expect([result, names(await Port.findAll({ order: "name" }))]).toEqual(["done", ["A", "D"]]);
  });

  it("leaves records as they were before it", async () => {
    const { Ship } = await db.load();
    const [stored, unsaved] = [await Ship.create({ name: "Ada" }), Ship.new({ name: "Bea" })];
    const before = { ...stored };
    await transaction(async () => {
      await transaction(() => stored.update({ name: "Eva", tonnage: 1 }));
      await unsaved.save();
      await unsaved.update({ tonnage: 2 });
      return false;
    });
    expect([{ ...stored }, stored.hasChanged(), { ...unsaved }, unsaved.isNew()]).toEqual([
      before,
      false,
      { name: "Bea" },
      true,
    ]);
    expect(await unsaved.save()).toBe(true);
  });

  it("keeps concurrent transactions apart", async () => {
    const { Dock } = await db.load();
    await Promise.all(
      Array.from({ length: 20 }, (_, at) =>
        transaction(
          async () => (await Dock.create({ name: String(at) })) && (await Dock.count()) > 0 && at % 2 === 0,
        ),
      ),
    );
    expect(
      names(await Dock.findAll())
        .map(Number)
        .sort((a, b) => a - b),
    ).toEqual([0, 2, 4, 6, 8, 10, 12, 14, 16, 18]);
  });

  it("spans a write's callbacks, in the mode that is asked for", async () => {
    const load = (settings = {}) =>
      db.load(
        {
          Port() {
            this.on("afterSave", async (port) => {
              const ship = await port.createShip({ name: "Ada" });
              expect(await port.shipCount()).toBe(1);
              return port.name === "throws" ? fail() : !ship.isNew() && port.name !== "stops";
            });
          },
        },
        settings,
      );
    const { Port, Ship } = await load();
    const counts = async () => [await Port.count(), await Ship.count()];
    await expect(Port.create({ name: "throws" })).rejects.toThrow("stop");
    await Port.create({ name: "stops" });
    expect(await Port.new({ name: "Oslo" }).save({ transaction: "rollback" })).toBe(true);
    expect(await (await load({ transactionMode: "rollback" })).Port.new({ name: "Oslo" }).save()).toBe(true);
    expect(await counts()).toEqual([0, 0]);
    await Port.create({ name: "stops" }, { transaction: "none" });
    expect([await Ship.deleteAll({ transaction: "rollback" }), await counts()]).toEqual([1, [1, 1]]);
    await expect(Port.create({ name: "x" }, { transaction: "comit" })).rejects.toEqual(
      code("IncorrectArguments"),
    );
  });

  it("wraps a method, which must give a boolean", async () => {
    class Busy extends Model {
      async grow() {
        await this.createShip({ name: "Ada" });
        return this.answer;
      }
    }
    const { Port, Ship } = await db.load({ Port: Busy });
    const port = await Port.create({ name: "Oslo" });
    await expect(port.invokeWithTransaction("grow")).rejects.toThrow("no boolean");
    port.answer = false;
    expect(await port.invokeWithTransaction("grow")).toBe(false);
    port.answer = true;
    expect(await port.invokeWithTransaction("grow", { transaction: "rollback" })).toBe(true);
    expect([
      await port.invokeWithTransaction("grow", { isolation: "serializable" }),
      await Ship.count(),
    ]).toEqual([true, 1]);
    await expect(transaction(() => {}, { isolation: "; drop" })).rejects.toEqual(code("IncorrectArguments"));
  });

  if (db.kind === "SQLite") {
    it("lets two processes count to 100 in one file", async () => {
      const { Ship } = await db.load();
      await Ship.create({ name: "Ada", tonnage: 0 });
      const script = `
        import { transaction } from "./model/transaction.ts";
        import { Databases } from "./database/databases.ts";
        import { defaultDatabaseSettings } from "./database/settings.ts";
        const databases = await Databases.open({ root: "/", settings: { ...defaultDatabaseSettings, databaseUrl: process.argv[2] } });
        const { knex } = databases.default;
        for (let turn = 0; turn < 50; turn++) {
          await transaction(async () => {
            const { tonnage } = await knex("ships").first();
            await new Promise((resolve) => setTimeout(resolve, 1));
            await knex("ships").update({ tonnage: tonnage + 1 });
          });
        }
        await databases.close();`;
      const { outputFiles } = await build({
        stdin: { contents: script, resolveDir: join(repository, "framework") },
        bundle: true,
        packages: "external",
        platform: "node",
        format: "esm",
        write: false,
      });
      const count = () => {
        const running = promisify(execFile)(process.execPath, ["--input-type=module", "-", db.url], {
          cwd: repository,
        });
        running.child.stdin?.end(outputFiles[0].text);
        return running;
      };
      await Promise.all([count(), count()]);
      expect(await Ship.sum("tonnage")).toBe(100);
    });
  }

  if (db.kind !== "SQLite") {
    /** Runs two transactions that each go on to lock the other's row. Gives the error codes, sorted. */
    async function deadlock(Dock, begin, lockSecond) {
      const docks = [await Dock.create(), await Dock.create()];
      const steps = new EventEmitter();
      const locked = docks.map(({ id }) => once(steps, id));
      const results = await Promise.allSettled(
        [docks, docks.toReversed()].map(([first, second]) =>
          begin(async () => {
            await Dock.updateByKey(first.id, { name: "first" });
            steps.emit(first.id);
            await Promise.all(locked);
            await lockSecond(second.id);
          }),
        ),
      );
      return results
        .map((result) => (result.status === "rejected" ? String(result.reason.code) : "kept"))
        .sort();
    }
    const throughKnex = (id) => db.knex("docks").where({ id }).update({ name: "second" });

    it("names a deadlock that Knex meets as a conflict", async () => {
      const { Dock } = await db.load();
      expect(await deadlock(Dock, transaction, throughKnex)).toEqual(["Wheels.TransactionConflict", "kept"]);
    });

    it("does not report Objection's transaction as kept after a deadlock that was caught", async () => {
      const { Dock } = await db.load();
      const codes = await deadlock(
        Dock,
        (work) => Dock.transaction(work),
        (id) => throughKnex(id).catch(() => {}),
      );
      expect(codes).toEqual(["Wheels.TransactionAborted", "kept"]);
    });

    it("keeps nothing of a transaction that carries on after losing a deadlock", async () => {
      const { Dock, Flag } = await db.load();
      const codes = await deadlock(Dock, transaction, async (id) => {
        await throughKnex(id).catch(() => {});
        await db.knex("flags").insert({ colour: "red" });
      });
      expect([codes, await Flag.count()]).toEqual([["Wheels.TransactionAborted", "kept"], 1]);
    });

    it("leaves its connections usable after a deadlock in a transaction that Objection began", async () => {
      const databases = await openDatabases(db.url, { databasePoolSize: 2 });
      onTestFinished(() => databases.close());
      const { Dock } = await db.load({}, { databases });
      const update = (id) => Dock.updateByKey(id, { name: "second" });
      expect(await deadlock(Dock, (work) => Dock.transaction(work), update)).toEqual([
        "Wheels.TransactionConflict",
        "kept",
      ]);
      expect(await Promise.all([1, 2].map(() => transaction(() => Dock.count())))).toEqual([2, 2]);
    });
  }

  it("puts records back when Objection's transaction is rolled back by hand", async () => {
    const { Port } = await db.load();
    const port = Port.new({ name: "Oslo" });
    await Port.transaction(async (trx) => {
      await port.save();
      await trx.rollback();
    }).catch(() => {});
    expect([port.isNew(), await Port.count()]).toEqual([true, 0]);
  });

  it("keeps work that follows a commit by hand out of the connection's next transaction", async () => {
    const databases = await openDatabases(db.url, { databasePoolSize: 1 });
    onTestFinished(() => databases.close());
    const { Dock } = await db.load({}, { databases });
    const steps = new EventEmitter();
    let late: Promise<unknown> | undefined;
    await Dock.transaction(async (trx) => {
      late = once(steps, "begun").then(() => Dock.create({ name: "late" }));
      await trx.commit();
      await late;
    });
    await transaction(async () => {
      await Dock.count();
      steps.emit("begun");
      await sleep(20);
      return false;
    });
    await late;
    expect(names(await Dock.findAll())).toEqual(["late"]);
  });

  it("keeps nothing of the work that is still running when a transaction throws", async () => {
    const steps = new EventEmitter();
    const { Dock, Flag } = await db.load({
      Flag() {
        this.on("afterSave", () => steps.emit("written") && sleep(20));
      },
    });
    const flag = Flag.new({ colour: "red" });
    const leftovers: Promise<unknown>[] = [];
    const work = () => {
      leftovers.push(
        flag.save(),
        once(steps, "failed").then(() => Dock.create({ name: "Late" })),
      );
      return Promise.all([...leftovers, once(steps, "written").then(fail)]);
    };
    await expect(transaction(work)).rejects.toThrow("stop");
    steps.emit("failed");
    for (const leftover of leftovers) await expect(leftover).rejects.toEqual(code("TransactionAborted"));
    expect([flag.isNew(), await Flag.count(), await Dock.count()]).toEqual([true, 0, 0]);
  });
});
