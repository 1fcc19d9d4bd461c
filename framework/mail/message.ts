import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { listOf, type OneOrMany } from "../support/utilities/lists.ts";
import type { Bodies } from "./bodies.ts";
import {
  invalidAddress,
  invalidAttachment,
  noRecipient,
  unreadableAttachment,
  unusableCharset,
} from "./errors.ts";
import type { Address, Attachment, MailOptions, NamedAddress } from "./options.ts";

/** An attachment with its content read. */
export interface LoadedAttachment {
  readonly name: string;
  readonly content: Buffer;
  readonly type: string | undefined;
  readonly contentId: string | undefined;
}

/** A checked mail, as it is sent or kept in the outbox. It holds nothing about the server. */
export interface Message extends Bodies {
  readonly id: string;
  readonly date: Date;
  readonly from: NamedAddress;
  readonly to: readonly NamedAddress[];
  readonly cc: readonly NamedAddress[];
  readonly bcc: readonly NamedAddress[];
  readonly replyTo: readonly NamedAddress[];
  readonly failTo: NamedAddress | undefined;
  readonly subject: string;
  readonly priority: MailOptions["priority"];
  readonly charset: string;
  readonly attachments: readonly LoadedAttachment[];
}

const MAILBOX = /^[^\s\p{Cc}@<>()",;:\\]+@[^\s\p{Cc}@<>()",;\\]+$/u;
const CONTROL_CHARACTERS = /\p{Cc}+/gu;
const OUTSIDE_CHARSET = new Map([
  ["iso-8859-1", /[\u0100-\uffff]/],
  ["us-ascii", /[\u0080-\uffff]/],
]);

/** Text for a header, where a line break would start another header. */
const oneLine = (text: string): string => text.replace(CONTROL_CHARACTERS, " ").trim();

/**
 * Validates a mail and reads its attachments, so that errors are the same for sent mail and for the outbox.
 */
export async function composeMessage(mail: MailOptions & Bodies): Promise<Message> {
  const { default: parse } = await import("nodemailer/lib/addressparser");
  const one = (option: string, given: Address): NamedAddress => {
    const isSingleLine = typeof given !== "string" || oneLine(given) === given.trim();
    const [first, ...others] = typeof given === "string" ? parse(given, { flatten: true }) : [given];
    if (!isSingleLine || !first || others.length > 0 || !MAILBOX.test(first.address)) {
      throw invalidAddress(option, given);
    }
    return { name: oneLine(first.name ?? ""), address: first.address };
  };
  const many = (option: string, given: OneOrMany<Address> | undefined): NamedAddress[] =>
    listOf(given).map((address) => one(option, address));

  const recipients = { to: many("to", mail.to), cc: many("cc", mail.cc), bcc: many("bcc", mail.bcc) };
  if (Object.values(recipients).flat().length === 0) throw noRecipient();
  return {
    id: randomUUID(),
    date: new Date(),
    from: one("from", mail.from),
    ...recipients,
    replyTo: many("replyTo", mail.replyTo),
    failTo: mail.failTo === undefined ? undefined : one("failTo", mail.failTo),
    subject: oneLine(mail.subject),
    priority: mail.priority,
    charset: checkedCharset(mail),
    text: mail.text,
    html: mail.html,
    attachments: await Promise.all((mail.attachments ?? []).map(load)),
  };
}

function checkedCharset({ charset = "utf-8", text = "", html = "" }: MailOptions & Bodies): string {
  if (charset === "utf-8" || OUTSIDE_CHARSET.get(charset)?.test(text + html) === false) return charset;
  throw unusableCharset(charset);
}

async function load(attachment: Attachment): Promise<LoadedAttachment> {
  const content = await contentOf(attachment);
  const name = "file" in attachment ? (attachment.name ?? basename(attachment.file)) : attachment.name;
  const { type, contentId } = attachment;
  return {
    name: oneLine(name),
    content,
    type: type && oneLine(type),
    contentId: contentId && oneLine(contentId),
  };
}

async function contentOf(attachment: Attachment): Promise<Buffer> {
  if ("file" in attachment) {
    return readFile(attachment.file).catch((cause: unknown) => {
      throw unreadableAttachment(basename(attachment.file), cause);
    });
  }
  const { content } = attachment;
  if (typeof content === "string" || content instanceof Uint8Array) return Buffer.from(content);
  throw invalidAttachment();
}
