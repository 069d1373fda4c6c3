/** The host's headers, by the names that programs for DEC C give them. */
import { fileStatus } from '../../files/status.ts';
import { lowercase } from '../../system/bytes.ts';
import { SHIPPED_LIBRARY } from '../starlet.ts';

const SYSTEM_PLACE = /^(?:sys\$library|sys\$share|decc\$library_include|sys):/i;

/** DEC C keeps all its headers in one library, so programs name these without their folders. */
const HOST_HEADERS: Record<string, string> = {
  'file.h': 'fcntl.h',
  'if.h': 'net/if.h',
  'in.h': 'netinet/in.h',
  'inet.h': 'arpa/inet.h',
  'ioctl.h': 'sys/ioctl.h',
  'mman.h': 'sys/mman.h',
  'perror.h': 'errno.h',
  'processes.h': 'unistd.h',
  'resource.h': 'sys/resource.h',
  'socket.h': 'sys/socket.h',
  'tcp.h': 'netinet/tcp.h',
  'times.h': 'sys/times.h',
  'types.h': 'sys/types.h',
  'uio.h': 'sys/uio.h',
  'unixlib.h': 'unistd.h',
  'utsname.h': 'sys/utsname.h',
};
/** These come with the compiler, and are not in /usr/include. */
const COMPILER_HEADERS = ['float.h', 'stdarg.h', 'stddef.h'];

export function isHeader(file: string): boolean {
  const isThere = [SHIPPED_LIBRARY, '/usr/include'].some((folder) => fileStatus(`${folder}/${file}`));
  return isThere || COMPILER_HEADERS.includes(file) || Object.hasOwn(HOST_HEADERS, file);
}

/** The host's name for a system header. In C++, <string> is not <string.h>. */
export function hostHeader(name: string, isCxx: boolean): string {
  const isVmsName = SYSTEM_PLACE.test(name);
  const file = isVmsName || !/[a-z]/.test(name) ? lowercase(name.replace(SYSTEM_PLACE, '')) : name;
  if (Object.hasOwn(HOST_HEADERS, file)) return HOST_HEADERS[file] as string;
  if (file.includes('.')) return file;
  return isVmsName || (!isCxx && isHeader(`${file}.h`)) || fileStatus(`${SHIPPED_LIBRARY}/${file}.h`)
    ? hostHeader(`${file}.h`, isCxx)
    : file;
}

/** DEC C looks for `<any/stdio.h>` in its library by the last part alone. The host's own folders keep their meaning. */
export function withoutUnknownFolder(name: string): string {
  const [, folder, file = ''] = /^([^/]+)\/(?:.*\/)?([^/]+\.h)$/.exec(name) ?? [];
  if (!folder || !isHeader(file) || /^(sys|bits|asm|gnu|ext|tr1)$/.test(folder)) return name;
  return ['/usr/include', '/usr/local/include'].some((place) => fileStatus(`${place}/${folder}`)) ? name : file;
}
