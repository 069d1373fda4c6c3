/** Records of a terminal, a mailbox or a process-permanent file. The standard streams go through the image, which holds them. */
import { RMS } from '../../../generated/messages/rms.ts';
import { upcase } from '../../../system/bytes.ts';
import type { PermanentFile } from '../../../system/streams.ts';
import type { Call } from '../../call.ts';
import { ROP } from '../../definitions/rms.ts';
import type { Block } from './blocks.ts';

export async function getFromDevice(rab: Block, { input }: PermanentFile): Promise<string | null> {
  const { call } = rab;
  const { streams, terminal } = call.process;
  const options = rab.get('rop');
  if (!input) throw RMS.FAC;
  if (options & ROP.ETO && input.isTerminal) throw RMS.ROP;
  const prompt = options & ROP.PMT ? await call.reading(() => rab.text('pbf', 'psz', RMS.PBF)) : '';
  const asked = { prompt, ...(options & ROP.TMO && { timeout: 1000 * rab.get('tmo') }) };
  let record: string | null;
  if (input.isTerminal && terminal.interactive && options & (ROP.TMO | ROP.RNE)) {
    record = await call.image.inShell(call, async () => terminal.readLine({ ...asked, echo: !(options & ROP.RNE) }));
  } else if (input === streams.input) {
    record = await call.readLine(prompt);
  } else {
    record = await call.waitFor(Promise.resolve(input.read(asked)));
  }
  return record !== null && options & ROP.CVT ? upcase(record) : record;
}

export async function putToDevice(call: Call, { output }: PermanentFile, record: string): Promise<void> {
  if (!output) throw RMS.FAC;
  if (output === call.process.streams.output) return call.write(`${record}\n`, call.isFortran);
  if (output.isTerminal) await call.flush();
  output.put(record);
  output.flush();
}
