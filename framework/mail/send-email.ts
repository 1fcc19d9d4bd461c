import { basename, resolve } from "node:path";
import { type BodyOptions, bodiesOf } from "./bodies.ts";
import type { Attachment, MailOptions } from "./options.ts";
import { listOf } from "../support/utilities/lists.ts";
import type { Props } from "../view/template.ts";
import type { ActionContext } from "../controller/action-context.ts";
import { findLayout, findTemplate } from "../controller/responses/render-markup.ts";
import { findStoredFile } from "../controller/responses/stored-files.ts";

/** The options of `sendEmail`. An attachment's `file` is a path under app/files. */
export interface EmailOptions<Template = string, Layout = string>
  extends Omit<MailOptions, "from">, BodyOptions {
  /** The sender. It may be left out once `set({ functionName: "sendEmail", from })` gives a default. */
  readonly from?: MailOptions["from"];
  /** The body: `x` from this controller's folder, `/x` from app/views. */
  readonly template?: Template;
  /** Two templates: one for the text body and one for the HTML body. */
  readonly templates?: readonly Template[];
  /** A layout for every template; true for the controller's own. Default: none. */
  readonly layout?: Layout | boolean;
  /** A layout for each of `templates`. */
  readonly layouts?: readonly (Layout | false)[];
}

/** A controller's `sendEmail`. */
export function sendEmail(
  actionContext: ActionContext,
  options: EmailOptions,
  variables: Props = {},
): Promise<void> {
  return renderAndSend(actionContext.withDefaults("sendEmail", options), variables, actionContext);
}

async function renderAndSend(
  options: EmailOptions,
  variables: Props,
  actionContext: ActionContext,
): Promise<void> {
  const { app } = actionContext;
  const props = actionContext.propsWith({ ...app.argumentDefaults.sendEmail?.variables, ...variables });
  const names = options.templates ?? listOf(options.template);
  const outputs = await Promise.all(
    names.map((name, position) =>
      app.renderer.renderMail({
        template: findTemplate(name, actionContext),
        layout: findLayout(options.layouts?.[position] ?? options.layout ?? false, actionContext),
        props,
        request: actionContext,
      }),
    ),
  );
  const bodies = bodiesOf(outputs, options);
  const attachments = await Promise.all(
    listOf(options.attachments).map((each) => resolveAttachment(each, app.filesFolder)),
  );
  await app.services.mailer.send({ ...options, ...bodies, from: options.from ?? "", attachments });
}

async function resolveAttachment(attachment: Attachment, filesFolder: string): Promise<Attachment> {
  if (!("file" in attachment)) return attachment;
  const file = await findStoredFile(resolve(filesFolder), attachment.file);
  return { ...attachment, file, name: attachment.name ?? basename(file) };
}
