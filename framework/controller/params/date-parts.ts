/** The values from the selects of one date or time, by part: `year`, `month` and so on. */
export type DateParts = Readonly<Record<string, string | undefined>>;

/**
 * Joins date and time selects into `2024-07-10`, `13:05:00` or `2024-07-10T13:05:00`; `""` if all are blank.
 * An impossible or partly blank date is joined too, so that the model can report a validation error.
 * `kept` supplies the stored value's parts that have no select.
 */
export function joinDateParts(parts: DateParts, kept?: DateParts): string {
  const { ampm, ...numbers } = parts;
  if (Object.values(numbers).every((part) => part?.trim() === "")) return "";

  const { year, month, day, hour, minute, second } = { ...kept, ...numbers };
  const halves: string[] = [];
  if ((year ?? month ?? day) !== undefined) {
    halves.push([pad(year ?? "1899", 4), pad(month ?? "1"), pad(day ?? "1")].join("-"));
  }
  if ((hour ?? minute ?? second) !== undefined) {
    halves.push([pad(hourOfDay(hour ?? "0", ampm)), pad(minute ?? "0"), pad(second ?? "0")].join(":"));
  }
  return halves.join("T");
}

function pad(part: string, width = 2): string {
  // Seconds may have a fraction.
  return part.trim().replace(/^\d+(?=$|\.\d+$)/, (whole) => whole.padStart(width, "0"));
}

function hourOfDay(hour: string, ampm: string | undefined): string {
  if (ampm === undefined) return hour;
  const half = ["am", "pm"].indexOf(ampm.trim().toLowerCase());
  const isClockHour = /^(0?[1-9]|1[0-2])$/.test(hour.trim());
  return half >= 0 && isClockHour ? String((Number(hour) % 12) + half * 12) : "";
}
