import type { RequestContext } from "../../controller/request-context.ts";
import { Mailer } from "../mailer.ts";
import { listOf } from "../../support/utilities/lists.ts";
import type { AppInstance, Mount } from "../../application/app-instance.ts";
import { errorReport } from "./report.tsx";
import { MailThrottle } from "./throttle.ts";

/** Keyed by mount, so that the count survives reloads. */
const throttles = new WeakMap<Mount, MailThrottle>();

/** Mails an error, if the settings enable that. Only shutdown waits for the mail, and a failure is logged. */
export function mailError(error: Error, requestContext: RequestContext, instance: AppInstance): void {
  const { settings, log } = instance;
  const to = listOf(settings.errorEmailAddress).filter((address) => address !== "");
  const [from] = to;
  if (!settings.sendEmailOnError || from === undefined) return;
  const claim = throttleFor(instance.mount).claim(settings.maximumErrorEmails);
  if (!claim) return;

  const smtpUrl = settings.errorEmailServer;
  const mailer = smtpUrl
    ? new Mailer({ settings: { smtpUrl }, keepsUnsent: false })
    : instance.services.mailer;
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

function throttleFor(mount: Mount): MailThrottle {
  const throttle = throttles.get(mount) ?? new MailThrottle();
  throttles.set(mount, throttle);
  return throttle;
}
