import { WheelsError } from "../../support/error.ts";
import { suggestName } from "../../support/text/nearest-name.ts";

function invalidSetting(message: string, suggestion: string): WheelsError {
  return new WheelsError("Wheels.InvalidSetting", message, { suggestion });
}

export function unknownSetting(name: string, names: readonly string[]): WheelsError {
  return invalidSetting(
    `There is no setting \`${name}\`.`,
    `${suggestName(name, names)} Declare your own in \`export const settings\` of app/config/app.ts.`,
  );
}

export function settingExists(name: string): WheelsError {
  return invalidSetting(
    `app/config/app.ts declares the setting \`${name}\`, which exists already.`,
    "Give yours another name, or change the existing one with `set`.",
  );
}

export function settingsAreFixed(): WheelsError {
  return invalidSetting(
    "`set` was called after the settings had been read.",
    "Call it at the top level of app/config/settings.ts.",
  );
}

export function environmentSetTooLate(): WheelsError {
  return invalidSetting(
    "`environment` was set after its defaults had been chosen.",
    "Set it in app/config/environment.ts, or with `WHEELS_ENV`.",
  );
}

export function wrongValue(name: string, shownValue: string, suggestion: string): WheelsError {
  return invalidSetting(`\`${name}\` cannot be ${shownValue}.`, suggestion);
}

export function unknownFunction(name: string, names: readonly string[]): WheelsError {
  return invalidSetting(
    `There is no function \`${name}\` whose defaults can be set.`,
    suggestName(name, names),
  );
}

export function unknownOption(functionName: string, name: string, names: readonly string[]): WheelsError {
  return invalidSetting(
    `\`${functionName}\` has no option \`${name}\` whose default can be set.`,
    suggestName(name, names),
  );
}
