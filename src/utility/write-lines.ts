import type { FileName } from '../files/names/file-name.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { RecordWriter } from '../rms/writer.ts';
import type { Condition } from '../system/condition.ts';

/** A new version that is not seen until it is whole. Returns its full name. */
export function writeLines({ streams }: Process, name: FileName, lines: readonly string[], message: Condition): string {
  if (streams.device(name)) {
    const output = streams.openOutput(name, message);
    for (const line of lines) output.put(line);
    output.close();
    return `${name}`;
  }
  return explainFailure(message, name, () => {
    const draft = name.create();
    try {
      const writer = new RecordWriter(draft.descriptor);
      for (const line of lines) writer.put(line);
      writer.flush();
      return `${draft.commit()}`;
    } finally {
      draft.discard();
    }
  });
}
