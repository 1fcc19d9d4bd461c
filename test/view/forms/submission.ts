import { decodeHTML } from "entities";
import { defaultRequestLimits } from "../../../framework/controller/params/limits.ts";
import { nestFields } from "../../../framework/controller/params/nest.ts";
import { parse } from "../rendering.ts";

/** What a browser sends for the controls in some HTML, left as they are. */
export function submission(html) {
  const fields = [...parse(html).querySelectorAll("[name]:not([disabled])")].flatMap((control) =>
    valuesOf(control).map((value) => [control.getAttribute("name"), value.replace(/\r\n?|\n/g, "\r\n")]),
  );
  return new URLSearchParams(fields).toString();
}

/** The params that such fields become. */
export function paramsOf(fields) {
  return nestFields([...new URLSearchParams(fields)], defaultRequestLimits);
}

function valuesOf(control) {
  if (control.localName === "textarea") return [decodeHTML(control.textContent).replace(/^\n/, "")];
  if (control.localName === "select") {
    const selected = [...control.querySelectorAll("[selected]")];
    const first = control.hasAttribute("multiple") ? [] : [...control.children].slice(0, 1);
    return (selected.length > 0 ? selected : first).map((option) => option.getAttribute("value"));
  }
  const isUnticked = /checkbox|radio/.test(control.getAttribute("type")) && !control.hasAttribute("checked");
  return isUnticked ? [] : [cleaned(control.getAttribute("value") ?? "", control.getAttribute("type"))];
}

/** What HTML's value sanitization leaves, for an input with no `min`, `max` or `step`. */
function cleaned(value, type) {
  if (/hidden|checkbox|radio/.test(type)) return value;
  if (type === "color") return /^#[\da-f]{6}$/i.test(value) ? value.toLowerCase() : "#000000";
  if (type === "range") return String(value === "" ? 50 : Math.round(Math.min(100, Math.max(0, value))));
  if (type === "month" || type === "week") return /^\d{4}-W?\d\d$/.test(value) ? value : "";
  const line = value.replace(/[\r\n]/g, "");
  return type === "email" || type === "url" ? line.trim() : line;
}
