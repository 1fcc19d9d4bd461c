import type { Environment } from "../support/environments.ts";

/** The settings of outgoing mail. */
export interface MailSettings {
  /** The mail server, such as `smtps://user:password@mail.example.com`. `SMTP_URL` overrides it. */
  smtpUrl: string;
  /** Mails each error with a 5xx status to `errorEmailAddress`, if that is set. On in production. */
  sendEmailOnError: boolean;
  /** Who gets error mail. The first address is also its sender. */
  errorEmailAddress: string | readonly string[];
  /** A mail server's URL for error mail alone, in place of `smtpUrl`. */
  errorEmailServer: string;
  /** The most error mails that one process sends in an hour. */
  maximumErrorEmails: number;
}

export function defaultMailSettings(environment: Environment): MailSettings {
  return {
    smtpUrl: "",
    sendEmailOnError: environment === "production",
    errorEmailAddress: [],
    errorEmailServer: "",
    maximumErrorEmails: 10,
  };
}
