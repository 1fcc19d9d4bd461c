import type { OneOrMany } from "../support/utilities/lists.ts";

/** A mailbox and its owner's name. */
export interface NamedAddress {
  /** Any text. It is quoted and encoded as needed. */
  readonly name: string;
  /** The bare address: `ann@example.com`. */
  readonly address: string;
}

/** One address: `ann@example.com`, `Ann <ann@example.com>`, or its two parts. */
export type Address = string | NamedAddress;

interface AttachmentDetails {
  /** The media type. Default: by the name's extension. */
  readonly type?: string | undefined;
  /** Embeds it, for the HTML to show as `<img src="cid:…">`. */
  readonly contentId?: string | undefined;
}

interface FileAttachment extends AttachmentDetails {
  /** The file's path. */
  readonly file: string;
  /** The name that the recipient sees. Default: the file's. */
  readonly name?: string | undefined;
}

interface ContentAttachment extends AttachmentDetails {
  /** The name that the recipient sees. */
  readonly name: string;
  /** The text or bytes. */
  readonly content: string | Uint8Array;
}

/** A file on disk, or content in memory. Nothing is ever fetched from a URL. */
export type Attachment = FileAttachment | ContentAttachment;

/** SMTP options for one mail, which override `SMTP_URL`. */
export interface ServerOptions {
  /** Another server's host name. With it, no part of `SMTP_URL` is used, including the password. */
  readonly server?: string | undefined;
  /** The server's port. Default: 465 with `useSSL`, else 587. */
  readonly port?: number | undefined;
  /** The user to sign in as. */
  readonly username?: string | undefined;
  /** That user's password. */
  readonly password?: string | undefined;
  /** Connects over TLS (SMTPS), rather than upgrading with STARTTLS. */
  readonly useSSL?: boolean | undefined;
  /** Refuses to send unless the server offers STARTTLS. Without this, it is used when offered. */
  readonly useTLS?: boolean | undefined;
  /** The seconds to wait for an unresponsive server. Default 15. */
  readonly timeout?: number | undefined;
}

/** Everything about a mail but its body. */
export interface MailOptions extends ServerOptions {
  /** The sender. */
  readonly from: Address;
  /** The recipient, or an array of them. */
  readonly to: OneOrMany<Address>;
  /** The subject. Line breaks in it become spaces. */
  readonly subject: string;
  /** Who gets a copy. */
  readonly cc?: OneOrMany<Address> | undefined;
  /** Who gets a copy without the others knowing. */
  readonly bcc?: OneOrMany<Address> | undefined;
  /** Where replies go. Default: the sender. */
  readonly replyTo?: OneOrMany<Address> | undefined;
  /** Where notices of failed delivery go. Default: the sender. */
  readonly failTo?: Address | undefined;
  /** The priority that mail clients show. Default `normal`. */
  readonly priority?: "high" | "normal" | "low" | undefined;
  /** The body's character set. Default `utf-8`. A character outside it is an error. */
  readonly charset?: "utf-8" | "iso-8859-1" | "us-ascii" | undefined;
  /** The files to send with it. */
  readonly attachments?: readonly Attachment[] | undefined;
}
