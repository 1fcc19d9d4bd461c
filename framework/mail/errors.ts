import { incorrectArguments, WheelsError } from "../support/error.ts";

export function smtpNotConfigured(): WheelsError {
  return new WheelsError(
    "Wheels.SmtpNotConfigured",
    "Mail cannot be sent: `SMTP_URL` names no mail server.",
    {
      suggestion:
        "Set `SMTP_URL` to a URL such as `smtps://user:password@mail.example.com`, with the password percent-encoded.",
    },
  );
}

export function invalidAddress(option: string, address: unknown): WheelsError {
  return new WheelsError(
    "Wheels.InvalidAddress",
    `\`${option}\` is not one mail address: ${JSON.stringify(address)}.`,
    {
      suggestion:
        "Give `ann@example.com`, `Ann <ann@example.com>` or `{ name, address }`; for several, an array.",
    },
  );
}

export function noRecipient(): WheelsError {
  return incorrectArguments("The mail has no recipient.", "Give `to`, `cc` or `bcc` an address.");
}

export function invalidAttachment(): WheelsError {
  return incorrectArguments(
    "An attachment has neither a file nor content.",
    "Give `{ file }`, or `{ name, content }` with text or bytes.",
  );
}

export function unreadableAttachment(name: string, cause: unknown): WheelsError {
  return new WheelsError("Wheels.FileNotFound", `Could not read the attachment \`${name}\`.`, {
    suggestion: "Check that the file exists and is readable.",
    cause,
  });
}

export function unusableCharset(charset: string): WheelsError {
  return incorrectArguments(
    `This mail cannot be written in \`${charset}\`.`,
    "Leave out `charset`, to send UTF-8.",
  );
}

export function recipientsRefused(
  refused: readonly string[],
  accepted: readonly string[],
  reason: string,
): WheelsError {
  const others = accepted.length > 0 ? `It was sent to ${accepted.join(", ")}.` : "It was sent to nobody.";
  const message = `The mail server refused ${refused.join(", ")} (${reason}). ${others}`;
  return new WheelsError("Wheels.RecipientRefused", message, {
    suggestion: "Correct the refused addresses, and send again to those only.",
  });
}

export function deliveryFailed(host: string, reason: string, isTemporary: boolean): WheelsError {
  return new WheelsError("Wheels.MailNotSent", `The mail could not be sent through ${host}: ${reason}`, {
    suggestion: "Check the server, port, user and password in `SMTP_URL`.",
    status: isTemporary ? 503 : 500,
  });
}
