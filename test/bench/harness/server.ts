import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { type Build, environment } from "./builds.ts";
import { serverCore } from "./cores.ts";
import type { Database } from "./databases.ts";
import { PAGES, visit } from "./pages.ts";

const START_TIMEOUT_MS = 30_000;
/** The unit of the times in /proc/[pid]/stat. */
const TICK_MICROSECONDS = 10_000;

/** A server's process, held to one core. */
export class Server implements AsyncDisposable {
  readonly name: string;
  readonly origin: string;
  readonly process: ChildProcess;
  /** From the start of the process to its first page. */
  startMilliseconds = 0;
  readonly #kill = () => this.process.kill("SIGKILL");

  private constructor({ name, folder, command }: Build, { url }: Database, port: number) {
    const secret = randomBytes(32).toString("hex");
    const settings = { NODE_ENV: "production", HOST: "127.0.0.1", PORT: String(port), DATABASE_URL: url };
    this.name = name;
    this.origin = `http://127.0.0.1:${port}`;
    this.process = spawn("taskset", ["-c", serverCore, process.execPath, ...command], {
      cwd: folder,
      env: { ...environment, ...settings, WHEELS_SECRET: secret, APP_KEY: secret },
      stdio: ["ignore", "inherit", "inherit"],
    });
    process.on("exit", this.#kill);
  }

  static async start(build: Build, database: Database): Promise<Server> {
    const port = await freePort();
    const began = performance.now();
    const server = new Server(build, database, port);
    while (!(await visit(server.origin, PAGES.hello).catch(() => undefined))) {
      if (!server.#isRunning || performance.now() - began > START_TIMEOUT_MS)
        throw new Error(`${build.name} did not start.`);
      await sleep(5);
    }
    server.startMilliseconds = performance.now() - began;
    return server;
  }

  /** Resident memory. */
  megabytes(): number {
    return Number(/VmRSS:\s*(\d+)/.exec(this.#read("status"))?.[1]) / 1024;
  }

  /** The processor time of all its threads so far, in user code and in the kernel. */
  cpuMicroseconds(): number {
    const [user, system] = this.#read("stat").replace(/.*\) /, "").split(" ").slice(11, 13);
    return (Number(user) + Number(system)) * TICK_MICROSECONDS;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    process.off("exit", this.#kill);
    if (this.#isRunning && this.#kill()) await once(this.process, "exit");
  }

  get #isRunning(): boolean {
    return this.process.exitCode === null && this.process.signalCode === null;
  }

  #read(file: string): string {
    return readFileSync(`/proc/${this.process.pid}/${file}`, "utf8");
  }
}

async function freePort(): Promise<number> {
  await using probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  return (probe.address() as AddressInfo).port;
}
