// Mail to and from the world outside MAIL: a server, sendmail, other mail readers and programs.
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import t from 'tap';
import { self } from '../../src/mail/addresses.ts';
import { readHeading } from '../../src/mail/heading.ts';
import { Maildir } from '../../src/mail/maildir.ts';
import { encodeLetter, readRecords } from '../../src/mail/mime.ts';
import { LinkingWorkspace } from '../services/workspace.js';
import { killings } from '../support/faults.js';
import { Workspace } from '../support/workspace.js';

async function startServer(t) {
  const received = [];
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    disableReverseLookup: true,
    onRcptTo: ({ address }, _, done) => done(address.startsWith('gone') ? new Error('no such mailbox') : null),
    async onData(stream, { envelope }, done) {
      const message = await PostalMime.parse(Buffer.concat(await stream.toArray()));
      received.push({ ...message, recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close());
  return { received, define: `$ DEFINE MAIL$SMTP_SERVER "127.0.0.1:${server.server.address().port}"` };
}

t.test('a server gets the message, and a subject never becomes a header', async (t) => {
  const { received, define } = await startServer(t);
  const work = new Workspace(t, { 'note.txt': '.\nété\n' });
  const output = await work.run(`${define}
$ LF[0,8] = 10
$ SUBJECT = "Done" + LF + "Bcc: eve@example.org"
$ MAIL/SUBJECT="''SUBJECT'" NOTE "SMTP%""Ann@example.org""", "gone@example.org"`);
  t.match(received, [{ recipients: ['Ann@example.org'], subject: 'Done Bcc: eve@example.org', text: '.\nété\n' }]);
  t.equal(received[0].bcc, undefined);
  t.match(
    output,
    /SENDERR, error sending to user SMTP%"gone@example.org"\n-MAIL-E-TRANSPORT, .*no such mailbox\n.*UNSENT/,
  );
  t.equal(readdirSync(join(work.home, 'Maildir/.UNSENT/cur')).length, 1);
});

t.test("the host's sendmail gets the addresses as arguments", async (t) => {
  const work = new Workspace(t, { 'bin/sendmail': '#!/bin/sh\necho "$@" > "$0.args"\ncat > "$0.text"\n' });
  const env = { PATH: `${work.path('bin')}:${work.env.PATH}` };
  t.equal(await work.run('$ MAIL/SUBJECT="$(id)" NL: "ann@example.org"', { env }), '');
  t.match(work.read('bin/sendmail.args'), /^-i -f \S+ ann@example.org\n$/);
  t.match(work.read('bin/sendmail.text'), 'Subject: $(id)\n');
  t.same(readdirSync(join(work.home, 'Maildir/.UNSENT/cur')), []);
});

t.test("a stranger's message is read, and cannot drive the terminal or choose who gets the reply", async (t) => {
  const work = new Workspace(t);
  mkdirSync(join(work.home, 'Maildir/new'), { recursive: true });
  const lines = [
    'From: "A. Stranger" <@TEAM>',
    'Subject: =?iso-8859-1?Q?Caf=E9=1B[2J?=\r\n tomorrow',
    'Date: Thu, 1 Jan 2015 10:00:00 +0000',
    'Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n\r\nHello\r\n--b',
    'Content-Type: image/png; name=a.png\r\nContent-Disposition: attachment\r\n\r\nxx\r\n--b--',
  ];
  writeFileSync(join(work.home, 'Maildir/new/1.x'), lines.join('\r\n'));
  const output = await work.run('$ MAIL\nREAD\nREPLY');
  t.match(output, / 1-JAN-2015 10:00:00.00 .*Subj:\tCafé\$\[2J tomorrow\n\nHello\n+\[Attachment: a.png, image\/png\]/s);
  t.match(output, /%MAIL-E-USERSPEC/);
});

t.test('records of any bytes come back as they were sent', async (t) => {
  const maildir = new Maildir(new Workspace(t).path('mail'));
  const text = (unit) => fc.string({ unit, size: 'medium' });
  const bytes = text(fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code === 10 ? 32 : code)));
  const records = fc.oneof(fc.array(bytes), fc.array(text(fc.constantFrom(...' .=a\t-F'))));
  const property = fc.asyncProperty(records, fc.stringMatching(/^\w[\w :"<]{0,120}\w$/), async (records, subject) => {
    const letter = { to: [self()], cc: [], toLine: 'ME', ccLine: '', personalName: '', subject, records };
    const message = maildir.deliver(await encodeLetter(letter));
    return (
      JSON.stringify([readHeading(message).subject, await readRecords(message)]) === JSON.stringify([subject, records])
    );
  });
  await t.resolves(fc.assert(property, { seed: 24, numRuns: 80 }));
});

t.test('a kill loses no message that was sent', async (t) => {
  const work = new Workspace(t, { 'send.com': '$ L: MAIL NL: SYSTEM\n$ WRITE SYS$OUTPUT "sent"\n$ GOTO L' });
  let sent = 0;
  for await (const output of killings(work, ['send.com'], { times: 2 })) sent += output.split('sent').length - 1;
  const messages = new Maildir(join(work.home, 'Maildir')).messages('NEWMAIL');
  t.ok(messages.length >= sent && messages.every((message) => readHeading(message).to === 'SYSTEM'));
});

t.test('a profile of format 1 is read', async (t) => {
  const work = new Workspace(t);
  cpSync(join(import.meta.dirname, 'samples'), work.env.DCL_HOME, { recursive: true });
  t.match(
    await work.run('$ MAIL\nSHOW ALL'),
    /"Night shift".*is TPU.*prompting is enabled.*on REPLY.*purge is disabled/s,
  );
});

t.test('a program sends with MAIL$SEND', async (t) => {
  const source = `#include <maildef.h>
#include <mail$routines.h>
#include <stdio.h>
#include <string.h>
struct item { short size, code; const void *buffer, *length; };
#define ITEMS(code, text) (struct item[]){{strlen(text), code, text}, {0, MAIL$_NOSIGNAL}, {0}}
int main(void) {
  unsigned context = 0, none = 0;
  mail$send_begin(&context, &none, &none);
  printf("%d\\n", mail$send_add_address(&context, ITEMS(MAIL$_SEND_USERNAME, "no_one_here"), &none) & 7);
  mail$send_add_address(&context, ITEMS(MAIL$_SEND_USERNAME, "system"), &none);
  mail$send_add_attribute(&context, ITEMS(MAIL$_SEND_SUBJECT, "From C"), &none);
  mail$send_add_bodypart(&context, ITEMS(MAIL$_SEND_RECORD, "one line"), &none);
  printf("%d\\n", mail$send_message(&context, &none, &none));
  return mail$send_end(&context, &none, &none);
}`;
  const output = await new LinkingWorkspace(t, { 'p.c': source }).run('$ CC P\n$ LINK P\n$ RUN P\n$ MAIL\nREAD');
  t.match(output, /^2\n1\n.*Subj:\tFrom C\n\none line\n/s);
});
