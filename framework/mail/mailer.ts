import { measure, startTiming } from "../support/instrumentation.ts";
import type { Bodies } from "./bodies.ts";
import { composeMessage, type Message } from "./message.ts";
import type { MailOptions } from "./options.ts";
import type { MailSettings } from "./settings.ts";
import { deliver } from "./smtp.ts";

declare module "../support/instrumentation.ts" {
  interface InstrumentationDetails {
    /** One mail that was sent, or kept in the outbox. */
    mail: { readonly subject: string };
  }
}

const OUTBOX_SIZE = 50;

export interface MailerOptions {
  readonly settings: Pick<MailSettings, "smtpUrl">;
  /** Whether mail goes to the outbox when there is no `smtpUrl`. Otherwise sending it is an error. */
  readonly keepsUnsent: boolean;
}

/** Sends an application's mail, once its bodies are rendered. */
export class Mailer {
  /** The latest messages that were kept instead of sent, the oldest first. */
  readonly outbox: Message[] = [];
  readonly #options: MailerOptions;

  constructor(options: MailerOptions) {
    this.#options = options;
  }

  /** Resolves once the server has accepted the mail for every recipient. */
  async send(mail: MailOptions & Bodies): Promise<Message> {
    const startTime = startTiming("mail");
    if (startTime === undefined) return this.#send(mail);
    return measure("mail", startTime, { subject: mail.subject }, () => this.#send(mail));
  }

  async #send(mail: MailOptions & Bodies): Promise<Message> {
    const { settings, keepsUnsent } = this.#options;
    const message = await composeMessage(mail);
    // This includes a call with its own `server`, so that no mail leaves a developer's machine by accident.
    if (keepsUnsent && !settings.smtpUrl) {
      if (this.outbox.push(message) > OUTBOX_SIZE) this.outbox.shift();
    } else {
      await deliver(message, settings.smtpUrl, mail);
    }
    return message;
  }
}
