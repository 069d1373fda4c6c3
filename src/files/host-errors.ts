import { CLI } from '../generated/messages/cli.ts';
import { RMS } from '../generated/messages/rms.ts';
import { SS } from '../generated/messages/ss.ts';
import { fromUnicode } from '../system/bytes.ts';
import { Condition } from '../system/condition.ts';
import { errorCode } from '../system/host.ts';

export const DIRECTORY_NOT_FOUND: Condition = RMS.DNF.because(SS.NOSUCHFILE);

const MEANINGS: Record<string, Condition> = {
  ENOENT: RMS.FNF,
  ENOTDIR: DIRECTORY_NOT_FOUND,
  EACCES: RMS.PRV,
  EPERM: RMS.PRV,
  EEXIST: RMS.FEX,
  EROFS: RMS.WLK,
  ENOSPC: RMS.FUL,
  EFBIG: RMS.FUL,
  EDQUOT: RMS.FUL.because(SS.EXDISKQUOTA),
  EISDIR: RMS.IOP,
  ENAMETOOLONG: RMS.FNM,
  ERR_INVALID_ARG_VALUE: RMS.FNM,
  ETXTBSY: RMS.FLK,
  EMFILE: SS.EXQUOTA,
  ENOTEMPTY: RMS.MKD.because(SS.DIRNOTEMPTY),
};

/**
 * For `catch` clauses around file work: the condition that was thrown, or the one that a failed system call means.
 * Anything else is thrown onward.
 */
export function fileCondition(thrown: unknown): Condition {
  if (thrown instanceof Condition) return thrown;
  const meaning = MEANINGS[errorCode(thrown) ?? ''];
  if (meaning) return meaning;
  if (!(thrown instanceof Error && 'syscall' in thrown)) throw thrown;
  return RMS.ACC.because(CLI.HOSTERR.with(fromUnicode(thrown.message)));
}

/** The result of a system call, or undefined if it fails. For looking, where absent and unreadable are alike. */
export function unlessFailing<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}
