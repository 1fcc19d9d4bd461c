import { defaultRequestLimits } from "../../../framework/controller/params/limits.ts";
import { nestFields } from "../../../framework/controller/params/nest.ts";
import { parse } from "../rendering.ts";

/** What a browser sends for the controls in some HTML, left as they are. */
export function submission(html) {
  const fields = [...parse(html).querySelectorAll("[name]:not([disabled])")].flatMap((control) =>
    valuesOf(control).map((value) => [control.getAttribute("name"), value]),
  );
  return new URLSearchParams(fields).toString();
}

/** The params that such fields become. */
export function paramsOf(fields) {
  return nestFields([...new URLSearchParams(fields)], defaultRequestLimits);
}

function valuesOf(control) {
  if (control.localName === "textarea") return [control.textContent];
  if (control.localName === "select") {
    const selected = [...control.querySelectorAll("[selected]")];
    const first = control.hasAttribute("multiple") ? [] : [...control.children].slice(0, 1);
    return (selected.length > 0 ? selected : first).map((option) => option.getAttribute("value"));
  }
  const isUnticked = /checkbox|radio/.test(control.getAttribute("type")) && !control.hasAttribute("checked");
  return isUnticked ? [] : [control.getAttribute("value") ?? ""];
}
