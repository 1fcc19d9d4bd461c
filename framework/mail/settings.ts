/** The settings of outgoing mail. */
export interface MailSettings {
  /** The mail server, such as `smtps://user:password@mail.example.com`. `SMTP_URL` overrides it. */
  smtpUrl: string;
}

export const defaultMailSettings: MailSettings = { smtpUrl: "" };
