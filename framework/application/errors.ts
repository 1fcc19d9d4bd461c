import { WheelsError } from "../support/error.ts";
import { suggestName } from "../support/text/nearest-name.ts";

export function buildMissing(): WheelsError {
  return new WheelsError(
    "Wheels.BuildMissing",
    "Production runs the built application, and there is no build.",
    {
      suggestion: "Run `npx wheels build` first.",
    },
  );
}

export function buildOutdated(builtWith: string, running: string): WheelsError {
  return new WheelsError(
    "Wheels.BuildOutdated",
    `The build was made with ts-wheels ${builtWith}, but this is ${running}.`,
    {
      suggestion: "Run `npx wheels build` again.",
    },
  );
}

export function missingExport(file: string, example: string): WheelsError {
  return new WheelsError(
    "Wheels.MissingExport",
    `app/${file} does not export what a file in its place must.`,
    {
      suggestion: `Write \`${example}\` in it, or move the file.`,
    },
  );
}

export function unknownEnvironment(name: string, names: readonly string[]): WheelsError {
  return new WheelsError("Wheels.InvalidSetting", `There is no environment \`${name}\`.`, {
    suggestion: suggestName(name, names),
  });
}

export function secretTooWeak(length: number): WheelsError {
  return new WheelsError(
    "Wheels.SecretMissing",
    `Production needs a secret of at least ${length} characters.`,
    {
      suggestion: "Set `WHEELS_SECRET` to the output of `openssl rand -hex 32`.",
    },
  );
}

export function invalidExceptions(given: string): WheelsError {
  return new WheelsError(
    "Wheels.InvalidParam",
    `\`except\` has \`${given}\`, which is not an IP address or range.`,
    {
      suggestion: "Write a list such as `?except=203.0.113.7,10.0.0.0/8`.",
      status: 400,
    },
  );
}

/** `problem` must not quote the line, which may hold a secret. */
export function invalidEnvFile(problem: string, suggestion: string): WheelsError {
  return new WheelsError("Wheels.InvalidEnvFile", `\`.env\` cannot be read. ${problem}.`, { suggestion });
}

export function portMisread(wanted: string | undefined, port: number): WheelsError {
  const message = `\`.env\` sets \`PORT\` to ${wanted}, but Node could not read that, so the server is on port ${port}.`;
  return new WheelsError("Wheels.InvalidEnvFile", message, {
    suggestion:
      "Save the file as UTF-8 without a byte-order mark, or give `fastify start` the option `--port`.",
  });
}
