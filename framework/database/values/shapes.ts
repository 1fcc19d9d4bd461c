import type { Shape } from "../schema/schema.ts";

// Intervals and geometric types. Drivers read them as plain objects, but cannot write those objects back.

const INTERVAL_UNITS = ["years", "months", "weeks", "days", "hours", "minutes", "seconds", "milliseconds"];

const INTERVAL =
  /^(?:(\S+) years? ?)?(?:(\S+) mons? ?)?(?:(\S+) days? ?)?(?:([+-]?)(\d+):(\d\d):(\d\d)(?:\.(\d+))?)?$/;

/** As `pg` gives one: `{ days: 30 }`, with only the units that are not zero. */
function parseInterval(text: string): unknown {
  const match = INTERVAL.exec(text);
  if (match === null) return text;
  const [, years, months, days, sign = "", hours, minutes, seconds, fraction = ""] = match;
  const milliseconds = Number(fraction.padEnd(6, "0")) / 1000;
  const clock = Object.entries({ hours, minutes, seconds, milliseconds });
  const parts = [
    ...Object.entries({ years, months, days }).map(([unit, size]) => [unit, Number(size)] as const),
    ...clock.map(([unit, size]) => [unit, Number(`${sign}${size}`)] as const),
  ];
  return Object.fromEntries(parts.filter(([, size]) => Boolean(size)));
}

/** MySQL's bytes for a geometry, as `mysql2` gives them: a point is `{ x, y }`, and anything else nested lists of points. */
function parseGeometry(bytes: Buffer): unknown {
  // Four bytes name the coordinate system. Well-known binary follows, which MySQL always writes little-endian.
  let at = 4;
  const count = (): number => bytes.readUInt32LE((at += 4) - 4);
  const point = () => ({ x: bytes.readDoubleLE((at += 16) - 16), y: bytes.readDoubleLE(at - 8) });
  const several = (read: () => unknown) => Array.from({ length: count() }, read);
  function geometry(): unknown {
    at++;
    const type = count();
    if (type === 1) return point();
    return several(type === 2 ? point : type === 3 ? () => several(point) : geometry);
  }
  return geometry();
}

export function parseShape(shape: Shape, stored: string | Uint8Array): unknown {
  if (typeof stored !== "string") return stored.length === 0 ? null : parseGeometry(Buffer.from(stored));
  if (shape === "interval") return parseInterval(stored);
  const [x, y, radius] = stored
    .replace(/[<()>]/g, "")
    .split(",")
    .map(Number);
  return shape === "point" ? { x, y } : { x, y, radius };
}

/** Encodes an object as text, if it has the right properties. Not a MySQL geometry, whose type is lost on reading. */
export function shapeText(shape: Shape, value: object): string | undefined {
  const entries = Object.entries(value);
  const has = (names: readonly string[]): boolean =>
    !Array.isArray(value) && entries.every(([name, size]) => names.includes(name) && Number.isFinite(size));
  if (shape === "interval")
    return has(INTERVAL_UNITS)
      ? entries.map(([unit, size]) => `${size} ${unit}`).join(" ") || "0"
      : undefined;
  const names = shape === "point" ? ["x", "y"] : ["x", "y", "radius"];
  if (shape === "geometry" || !has(names) || entries.length !== names.length) return undefined;
  return names.map((name) => Reflect.get(value, name)).join();
}
