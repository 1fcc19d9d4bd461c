import type { ControllerName } from "../../routing/registry.ts";
import type { Template } from "../define.ts";
import type { Definitions } from "../helper/definition.ts";
import type { Linking } from "../links/helpers.ts";
import { ButtonTag, type ButtonTagOptions, SubmitTag, type SubmitTagOptions } from "./buttons.ts";
import { StartFormTag, type StartFormTagOptions } from "./form-tag.ts";

/** Forms and their buttons. */
export interface FormHelpers<Current extends ControllerName> {
  /**
   * A `<form>` around its children, which submits to an action or a named route.
   *
   * @example <StartFormTag action="update" key={user}>…</StartFormTag>
   */
  readonly StartFormTag: Linking<Current, StartFormTagOptions>;
  /**
   * The input that submits a form.
   *
   * @example <SubmitTag value="Sign up" disable="Signing up…" />
   */
  readonly SubmitTag: Template<SubmitTagOptions>;
  /**
   * A `<button>`, which by default submits its form.
   *
   * @example <ButtonTag name="next" value="publish">Publish</ButtonTag>
   */
  readonly ButtonTag: Template<ButtonTagOptions>;
}

export const formHelpers = { StartFormTag, SubmitTag, ButtonTag } satisfies Definitions<FormHelpers<never>>;
