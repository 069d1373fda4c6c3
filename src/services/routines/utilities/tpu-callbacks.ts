/** What a CALL_USER routine may ask of the editor that has called it. */
import { TPU } from '../../../generated/messages/tpu.ts';
import { decodeText } from '../../../text/characters.ts';
import type { Call } from '../../call.ts';
import { type CallingEditor, callingEditor } from '../../calling-editor.ts';
import { CSource, type Routines, routine, STRING } from '../../routine.ts';

function editorOf(call: Call): CallingEditor & { tpu: NonNullable<CallingEditor['tpu']> } {
  const { tpu, calls } = call.image.state(callingEditor);
  if (!tpu) throw TPU.FAILURE;
  return { tpu, calls };
}

export const TPU_VERSION = new CSource('tpuversion.c', { symbols: ['tpu$gl_version', 'tpu$gl_update'] });

export const TPU_CALLBACK_ROUTINES: Routines = {
  TPU$MESSAGE: routine('string', "Writes to the editor's message buffer.", [STRING], (call, text) => {
    editorOf(call).tpu.messages.tell(decodeText(text));
    return TPU.SUCCESS;
  }),

  TPU$EXECUTE_COMMAND: routine('command', 'Has the editor run DECTPU statements.', [STRING], async (call, text) => {
    const { tpu, calls } = editorOf(call);
    const program = await tpu.compile(decodeText(text));
    if (!program) throw TPU.EXECUTEFAIL;
    calls.push(call);
    try {
      await tpu.execute(program);
      return TPU.SUCCESS;
    } finally {
      calls.pop();
    }
  }),
};
