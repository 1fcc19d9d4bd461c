// Loaded into the server. One SIGURG starts a CPU profile, and the next writes it, so start-up is left out.
import { renameSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";

const file = new URL(import.meta.url).searchParams.get("file");
const session = new Session();
session.connect();

async function begin() {
  process.once("SIGURG", () => void finish());
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: 250 });
  await session.post("Profiler.start");
}

async function finish() {
  const { profile } = await session.post("Profiler.stop");
  writeFileSync(`${file}.part`, JSON.stringify(profile));
  renameSync(`${file}.part`, file);
}

process.once("SIGURG", () => void begin());
