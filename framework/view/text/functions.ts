export { capitalize, humanize, pluralize, singularize, titleize } from "./words.ts";
export { excerpt, truncate, wordTruncate } from "./shorten.ts";
export { stripLinks, stripTags } from "./strip.ts";
export { distanceOfTimeInWords, timeAgoInWords, timeUntilInWords } from "./time-in-words.ts";
