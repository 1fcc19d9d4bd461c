import type { RequestContext } from "../../controller/request-context.ts";
import { Mailer } from "../../mail/mailer.ts";
import { listOf } from "../../support/utilities/lists.ts";
import type { AppInstance } from "../app-instance.ts";
import { errorReport } from "./report.tsx";

/** Mails an error if the settings ask for that. Nothing waits for it but shutdown, and a failure is logged. */
export function mailError(error: Error, requestContext: RequestContext, instance: AppInstance): void {
  const { settings, log } = instance;
  const to = listOf(settings.errorEmailAddress).filter((address) => address !== "");
  const [from] = to;
  if (!settings.sendEmailOnError || from === undefined) return;
  const claim = instance.mailThrottle.claim(settings.maximumErrorEmails);
  if (!claim) return;

  const smtpUrl = settings.errorEmailServer;
  const mailer = smtpUrl ? new Mailer({ settings: { smtpUrl }, keepsUnsent: false }) : instance.mailer;
  instance
    .runRequest(async () =>
      mailer.send({
        from,
        to,
        subject: "Error",
        html: errorReport(error, requestContext, instance, claim.withheld),
      }),
    )
    .catch((failure: unknown) => log.error({ err: failure }, "The error mail was not sent"));
}
