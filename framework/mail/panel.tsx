import type { Panel } from "../application/provider.ts";
import type { HttpResponse } from "../controller/responses/http-response.ts";
import type { Message } from "./message.ts";
import type { NamedAddress } from "./options.ts";
import { framedPage } from "../application/pages/frame.tsx";

const panel: Panel = {
  title: "Mail",
  page: ({ services, prefix }) => mailPreviewPage(services.mailer.outbox, prefix),
};

export default panel;

const addresses = (list: readonly NamedAddress[]): string =>
  list.map(({ name, address }) => (name ? `${name} <${address}>` : address)).join(", ");

/** The mail that was kept instead of sent, the newest first. */
function mailPreviewPage(outbox: readonly Message[], prefix: string): HttpResponse {
  return framedPage(
    { title: "Mail preview", prefix },
    <>
      <h1>Mail preview</h1>
      <p class="lead">
        {outbox.length === 0 && "No mail yet. "}Until <code>SMTP_URL</code> is set, mail is shown here instead
        of being sent.
      </p>
      {outbox.toReversed().map((message, position) => (
        <details open={position === 0}>
          <summary>{message.subject}</summary>
          <Preview message={message} />
        </details>
      ))}
    </>,
  );
}

function Preview({ message }: { readonly message: Message }) {
  const headers = {
    From: addresses([message.from]),
    To: addresses(message.to),
    Cc: addresses(message.cc),
    Bcc: addresses(message.bcc),
    Date: message.date.toISOString(),
    Attachments: message.attachments
      .map(({ name, content }) => `${name} (${content.length} bytes)`)
      .join(", "),
  };
  return (
    <>
      <table>
        {Object.entries(headers).map(
          ([name, value]) =>
            value && (
              <tr>
                <th>{name}</th>
                <td>{value}</td>
              </tr>
            ),
        )}
      </table>
      {message.html !== undefined && (
        <>
          <h2>HTML</h2>
          <iframe
            title="HTML part"
            sandbox="allow-popups allow-popups-to-escape-sandbox"
            srcdoc={`<base target="_blank">${message.html}`}
          />
        </>
      )}
      {message.text !== undefined && (
        <>
          <h2>Text</h2>
          <pre>
            <span class="line">{message.text}</span>
          </pre>
        </>
      )}
    </>
  );
}
