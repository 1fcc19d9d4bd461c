/** The milliseconds in a minute, which is the unit of Wheels' time settings. */
export const MINUTE = 60_000;
