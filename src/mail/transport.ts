/** Mail for others goes through nodemailer: to the server that MAIL$SMTP_SERVER names, or else to the host's sendmail. */
import { createTransport, type Transporter } from 'nodemailer';
import { fileStatus } from '../files/status.ts';
import { MAIL } from '../generated/messages/mail.ts';
import type { Process } from '../process/process.ts';
import { fromUnicode, toUnicode } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import { environment } from '../system/host.ts';
import { ownAddress } from './addresses.ts';

const PATIENCE = { connectionTimeout: 30_000, greetingTimeout: 30_000, socketTimeout: 120_000 };

/** An SMTP server may refuse some recipients and take the rest. */
interface Sent {
  readonly rejectedErrors?: (Error & { recipient: string })[];
}

/** Gives the reason for each address that the message did not reach. */
export async function transmit(process: Process, text: string, to: string[]): Promise<Map<string, Condition>> {
  const allFail = (reason: Condition) => new Map(to.map((address) => [address, reason]));
  const transport = transportOf(process);
  if (!transport) return allFail(MAIL.NOTRANSPORT);
  const sending = transport.sendMail({ envelope: { from: ownAddress(), to }, raw: Buffer.from(text, 'latin1') }).then(
    (sent) => new Map((sent as Sent).rejectedErrors?.map((error) => [error.recipient, reasonOf(error)])),
    (error: Error) => allFail(reasonOf(error)),
  );
  try {
    return await process.interrupts.waitFor(sending);
  } finally {
    transport.close();
  }
}

function reasonOf({ message }: Error): Condition {
  return MAIL.TRANSPORT.with(fromUnicode(message.replace(/[\0-\x1f]+/g, ' ')));
}

function transportOf({ logicals }: Process): Transporter | undefined {
  const server = logicals.value('MAIL$SMTP_SERVER');
  if (server !== undefined) return smtpTransport(toUnicode(server));
  const folders =
    environment('PATH')
      ?.split(':')
      .filter((folder) => folder.startsWith('/')) ?? [];
  const path = [...folders, '/usr/sbin', '/usr/lib']
    .map((folder) => `${folder}/sendmail`)
    .find((each) => fileStatus(each)?.isFile());
  return path === undefined ? undefined : createTransport({ sendmail: true, newline: 'unix', path: toUnicode(path) });
}

/** `host`, `host:port`, or a URL that begins with smtp:// or smtps:// and may have a user and password. */
function smtpTransport(server: string): Transporter {
  const text = /^smtps?:\/\//i.test(server) ? server : `smtp://${server}`;
  if (!URL.canParse(text)) throw MAIL.TRANSPORT.with('MAIL$SMTP_SERVER is no host, host:port or smtp:// address');
  const { protocol, hostname, port, username, password } = new URL(text);
  const secure = protocol === 'smtps:';
  return createTransport({
    ...PATIENCE,
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port) || (secure ? 465 : 25),
    secure,
    // A password never travels in the clear.
    requireTLS: username !== '',
    ...(username && { auth: { user: decodeURIComponent(username), pass: decodeURIComponent(password) } }),
  });
}
