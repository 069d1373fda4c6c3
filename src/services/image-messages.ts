/** The messages that were linked into an image and its shareable images, or into the message files that those name. */
import type { FileEntry } from '../files/entry.ts';
import { type MessageModule, MessageSet, readMessageModules } from '../image/message-section.ts';
import type { Condition, Status } from '../system/condition.ts';
import { attempt } from '../utility/whole-files.ts';
import type { ImageContext } from './image.ts';

/** As on VMS, a message file that cannot be had only leaves its messages without texts. */
function modulesIn(find: () => FileEntry): MessageModule[] {
  return attempt(() => readMessageModules(find())) ?? [];
}

export function linkedMessages({ activation, process }: ImageContext): MessageSet {
  const own = [activation.image, ...activation.shareables.values()].flatMap(({ entry }) => modulesIn(() => entry));
  const pointedAt = own.flatMap(({ file }) =>
    file ? modulesIn(() => process.files.parse(file, { default: 'SYS$MESSAGE:.EXE' }).find()) : [],
  );
  return new MessageSet([...own, ...pointedAt]);
}

export function imageMessage(image: ImageContext, status: Status): Condition | undefined {
  return image.state(linkedMessages).find(status);
}
