import { incorrectArguments, WheelsError } from "../support/error.ts";
import { nearestName, suggestName } from "../support/text/nearest-name.ts";

export function noPage(): WheelsError {
  return new WheelsError("Wheels.OutsideView", "A helper that needs a page was used outside one.", {
    suggestion: "Take the calling helper from a template's second argument instead of importing it.",
  });
}

export function ownedAttribute(name: string): WheelsError {
  return incorrectArguments(
    `This helper sets the \`${name}\` attribute itself.`,
    `Leave \`${name}\` out. For a field whose name or value you choose, use a \`…Tag\` helper.`,
  );
}

export function nameLeavesViews(name: string): WheelsError {
  return incorrectArguments(
    `The name \`${name}\` leads out of app/views.`,
    "Write `x` for a file in the controller's folder, or `/folder/x` to start at app/views.",
  );
}

export function templateNotFound(path: string, paths: readonly string[]): WheelsError {
  const nearest = nearestName(path, paths);
  const create = `Create app/views/${path}.tsx with a default export.`;
  return new WheelsError("Wheels.ViewNotFound", `Could not find the template \`${path}\`.`, {
    suggestion: nearest === undefined ? create : `Did you mean \`${nearest}\`? ${create}`,
  });
}

export function layoutInItself(): WheelsError {
  return incorrectArguments(
    "A layout includes itself, or a layout that includes it.",
    'Name the parent layout, as in `<IncludeLayout name="/layout" />`.',
  );
}

export function unsafeUrl(url: string): WheelsError {
  return new WheelsError("Wheels.UnsafeUrl", `The URL \`${url.slice(0, 60)}\` could run a script.`, {
    suggestion: "Link to a path or an http(s) address, and validate addresses that visitors enter.",
  });
}

export function imageNotFound(path: string): WheelsError {
  return new WheelsError("Wheels.ImageFileNotFound", `Could not find the image public${path}.`, {
    suggestion: "Put the file there, or correct `source`.",
  });
}

export function imageNotSupported(path: string, cause: unknown): WheelsError {
  return new WheelsError("Wheels.ImageFormatNotSupported", `Could not read public${path} as an image.`, {
    suggestion: "Use PNG, JPEG, GIF, WebP, AVIF or SVG, or give both `width` and `height`.",
    cause,
  });
}

export function hrefWithUrlOptions(): WheelsError {
  return incorrectArguments(
    "A link was given both `href` and an action, controller or route.",
    "Leave out one or the other.",
  );
}

export function notAMoment(value: unknown): WheelsError {
  return incorrectArguments(
    `\`${String(value)}\` is not a date or time.`,
    "Pass a `Date`, or ISO text such as `2024-07-10`.",
  );
}

export function partialWithoutName(): WheelsError {
  return incorrectArguments(
    "Only a model can say which partial shows it.",
    "Name the partial, and pass the rows as `objects`.",
  );
}

export function groupColumnNotFound(column: string, columns: readonly string[]): WheelsError {
  return new WheelsError("Wheels.GroupColumnNotFound", `The rows have no column \`${column}\` to group by.`, {
    suggestion: suggestName(column, columns),
  });
}

export function unknownOptionField(name: string, fields: readonly string[]): WheelsError {
  return incorrectArguments(
    `The rows given as \`options\` have no field \`${name}\`.`,
    suggestName(name, fields),
  );
}

export function optionsMissing(name: string): WheelsError {
  return incorrectArguments(
    `The field \`${name}\` has no \`options\` to offer.`,
    "Pass `options`. Only an enum column brings its own.",
  );
}

export function objectNotFound(objectName: string, models: readonly string[]): WheelsError {
  return new WheelsError(
    "Wheels.ObjectNotFound",
    `\`${objectName}\` is not a model among this template's props.`,
    {
      suggestion:
        models.length > 0
          ? suggestName(objectName, models)
          : "Return the model from the action, or pass it to the partial. Without a model, use a `…Tag` helper.",
    },
  );
}

export function childNotFound(name: string): WheelsError {
  return new WheelsError("Wheels.ObjectNotFound", `There is nothing at \`${name}\` to show.`, {
    suggestion: "Name the association in the finder's `include`, or give the parent a new child to fill in.",
  });
}

export function wrongRowKeys(association: string, names: readonly string[]): WheelsError {
  const give = `Give \`keys={[${names.join(", ")}]}\``;
  return incorrectArguments(
    `These \`keys\` name no row of this record's \`${association}\`.`,
    names.length > 1
      ? `${give}, in that order.`
      : `${give}. To name a join row by its two sides, add \`shortcut\` to \`hasMany("${association}")\`.`,
  );
}

export function uploadNeedsMultipart(name: string): WheelsError {
  return incorrectArguments(
    `The form around the file field \`${name}\` would send the file's name without the file.`,
    "Write `<StartFormTag multipart>`.",
  );
}

export function positionMissing(association: string): WheelsError {
  return incorrectArguments(
    `\`${association}\` holds many records, and no \`position\` says which.`,
    "Pass the child, or its place counted from 1, as `position`.",
  );
}

export function positionOutOfRange(list: string, length: number): WheelsError {
  return incorrectArguments(
    `That position is not in \`${list}\`, which holds ${length}.`,
    "Positions count from 1.",
  );
}

function notAssignable(message: string, change: string): WheelsError {
  return new WheelsError("Wheels.FieldNotAssignable", message, {
    suggestion: `${change} If the action takes the value itself, mark the field \`permitted\`.`,
  });
}

export function fieldNotAssignable(model: string, property: string): WheelsError {
  return notAssignable(
    `The form has a field for \`${property}\`, which request data may not set on ${model}.`,
    `Add "${property}" to \`accessibleProperties\` in ${model}.init.`,
  );
}

export function fieldMisspelt(model: string, property: string, nearest: string): WheelsError {
  const message = `The form has a field for \`${property}\`, which is not a property of ${model}.`;
  return new WheelsError("Wheels.FieldNotAssignable", message, {
    suggestion: `Did you mean \`${nearest}\`?`,
  });
}

export function associationNotNested(model: string, association: string): WheelsError {
  return notAssignable(
    `The form has a field in \`${association}\`, which request data may not set on ${model}.`,
    `Add \`this.nestedProperties("${association}")\` to ${model}.init.`,
  );
}

export function deletionNotAllowed(model: string, association: string): WheelsError {
  return notAssignable(
    `The form has a field that deletes from \`${association}\`, which ${model} does not allow.`,
    `Add \`allowDelete: true\` to its \`nestedProperties\` in ${model}.init.`,
  );
}
