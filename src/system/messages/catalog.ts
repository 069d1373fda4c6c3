/** The system message file: every message of cld/*.msg, by status. It is read when a status first needs its text. */
import { readFileSync } from 'node:fs';
import { hex } from '../bytes.ts';
import { Condition, facilityOf, type MessageFile, type Status, severityOf, succeeded } from '../condition.ts';
import { native, productFolder } from '../host.ts';
import { lazy } from '../lazy.ts';
import { CATALOG_FILE, type Catalog, messageKey, sharedKey } from './format.ts';

const catalog = lazy((): Catalog => JSON.parse(readFileSync(native(`${productFolder()}/${CATALOG_FILE}`), 'latin1')));

function facilityName(status: Status): string {
  return catalog().facilities[facilityOf(status)] ?? 'NONAME';
}

function systemMessage(status: Status): Condition | undefined {
  // The statuses 0, 2 and 4 have no text, though message 0 is NORMAL for any other facility.
  if (messageKey(status) === 0 && !succeeded(status)) return undefined;
  const { messages } = catalog();
  const own = messages[messageKey(status)];
  if (own) return new Condition(...own).as(severityOf(status));
  const key = sharedKey(status);
  const shared = key === undefined ? undefined : messages[key];
  if (!shared) return undefined;
  const [, , ident, text] = shared;
  return new Condition(status, facilityName(status), ident, text);
}

/** Undefined where $GETMSG would say SS$_MSGNOTFND. */
export function knownMessage(status: Status, file?: MessageFile): Condition | undefined {
  return file?.(status) ?? systemMessage(status);
}

export function unknownMessage(status: Status): Condition {
  const name = facilityOf(status) === 0 ? 'NONAME' : facilityName(status);
  return new Condition(status, name, 'NOMSG', `Message number ${hex(status)}`);
}

/** The message for any status, as EXIT and F$MESSAGE need it. */
export function messageFor(status: Status, file?: MessageFile): Condition {
  return knownMessage(status, file) ?? unknownMessage(status);
}

export function systemMessages(): Condition[] {
  return Object.values(catalog().messages).map((message) => new Condition(...message));
}
