import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { simpleParser, type ParsedMail } from "mailparser";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";

/** A parsed mail, with its source and what the SMTP conversation said of it. */
export interface ReceivedMail extends ParsedMail {
  raw: string;
  sender: string;
  recipients: string[];
  user: string | undefined;
  secure: boolean;
}

/** Starts a real SMTP server on loopback. It takes any password, and refuses addresses that start with `refused`. */
export async function startSmtpServer(options: SMTPServerOptions = {}) {
  const received: ReceivedMail[] = [];
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _, done) => done(null, { user: `${username}:${password}` }),
    onRcptTo: ({ address }, _, done) =>
      done(address.startsWith("refused") ? new Error("No such user") : null),
    onData(stream, { envelope, user, secure }, done) {
      const keep = async () => {
        const source = await buffer(stream);
        const sender = envelope.mailFrom ? envelope.mailFrom.address : "";
        const recipients = envelope.rcptTo.map(({ address }) => address);
        received.push({
          ...(await simpleParser(source)),
          raw: source.toString(),
          sender,
          recipients,
          user: user || undefined,
          secure,
        });
      };
      keep().then(() => done(), done);
    },
    ...options,
  });
  // A client that hangs up is not the server's failure.
  server.on("error", () => {});
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.server.address() as AddressInfo;
  return {
    url: `smtp://127.0.0.1:${port}`,
    port,
    received,
    close: () => new Promise<void>((done) => server.close(done)),
  };
}
