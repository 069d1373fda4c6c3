/** What the image activator is to know of a link. */
import type { Command } from '../../cld/command.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { GsMatch, ImageHeader } from '../../image/header.ts';
import { upcase } from '../../system/bytes.ts';
import { BASE_TIME, now, type Time } from '../../system/time.ts';
import { loaderName } from './host-link.ts';
import { type Linkage, loaderConstants } from './linkage.ts';
import { threadControls } from './loading.ts';

/** Without GSMATCH, parts of the link time make an ident that no other link has. */
function uniqueMatch(time: Time): GsMatch {
  const ticks = BigInt(time - BASE_TIME) * 10_000n;
  return { control: 'EQUAL', major: Number((ticks >> 40n) & 0x7fffn), minor: Number((ticks >> 8n) & 0xffffffffn) };
}

export function describeImage(command: Command, linkage: Linkage, imageName: FileName | undefined): ImageHeader {
  const { request, main, modules, definitions, exports, isShareable } = linkage;
  const linked = now();
  const leader = main?.owner?.kind === 'module' ? main.owner : modules[0];
  const headers = modules.map(({ object }) => object.header);
  const shareables = linkage.shareables.flatMap((image) => {
    const symbols = definitions.filter(({ owner, uses }) => owner === image && uses.length > 0).map(({ name }) => name);
    return image.header?.match
      ? { name: image.name, hostName: loaderName(image), match: image.header.match, symbols }
      : [];
  });
  return {
    name: request.name ?? upcase(imageName?.spec.name || (leader?.object.name ?? '')),
    ident: request.ident ?? (leader?.object.header.ident || 'V1.0'),
    linked,
    hasTransferAddress: main !== undefined,
    debug: command.has('DEBUG'),
    traceback: command.has('DEBUG') || command.has('TRACEBACK'),
    shareables,
    modules: Object.fromEntries(
      headers.flatMap(({ source, name }) => (source && source !== name ? [[source, name]] : [])),
    ),
    match: isShareable ? (request.match ?? uniqueMatch(linked)) : undefined,
    privateSymbols: [
      ...exports.filter(({ isPrivate }) => isPrivate || !command.has('GST')).map(({ name }) => name),
      ...loaderConstants(linkage),
    ],
    keepsCase: request.keepsCase,
    threads: threadControls(command),
  };
}
