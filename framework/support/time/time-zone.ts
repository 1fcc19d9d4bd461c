import { WheelsError } from "../error.ts";

const DAY = 86_400_000;

// Cached, because creating a formatter is slow. No size limit is needed for a few hundred zones.
const offsetFormats = new Map<string, Intl.DateTimeFormat>();

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  let format = offsetFormats.get(timeZone);
  if (format !== undefined) return format;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch (cause) {
    throw new WheelsError("Wheels.InvalidTimeZone", `\`${timeZone}\` is not a time zone.`, {
      suggestion: "Use an IANA name such as `Europe/Oslo`, or `UTC`.",
      cause,
    });
  }
  offsetFormats.set(timeZone, format);
  return format;
}

/** How many milliseconds the zone's clocks are ahead of UTC at an instant. */
export function offsetAt(time: number, timeZone: string): number {
  if (timeZone === "UTC") return 0;
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(offsetFormat(timeZone).format(time)) ?? [];
  return (sign === "-" ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** An instant's local time in a zone, as `2024-07-10T13:05:00.000`. */
export function wallClock(instant: Date, timeZone: string): string {
  const time = instant.getTime();
  return new Date(time + offsetAt(time, timeZone)).toISOString().slice(0, -1);
}

/**
 * The instant of a local time in a zone, such as `2024-07-10T13:05:00`. When the clocks change, a repeated
 * time gives the first instant and a skipped time gives undefined.
 */
export function instantAt(clock: string, timeZone: string): Date | undefined {
  const asUtc = Date.parse(`${clock}Z`);
  if (Number.isNaN(asUtc)) return undefined;
  const time = [asUtc - DAY, asUtc + DAY]
    .map((nearby) => asUtc - offsetAt(nearby, timeZone))
    .find((candidate) => candidate + offsetAt(candidate, timeZone) === asUtc);
  return time === undefined ? undefined : new Date(time);
}
