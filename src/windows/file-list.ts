/** What a file dialog lists. */
import { fileCondition } from '../files/host-errors.ts';
import type { Process } from '../process/process.ts';
import type { FileList } from './protocol/messages.ts';

const MOST_FILES = 5000;

/** Undefined where there is nothing to find, or it cannot be read. */
function attempt<Result>(find: () => Result): Result | undefined {
  try {
    return find();
  } catch (thrown) {
    return void fileCondition(thrown);
  }
}

/** The files that match a filter, and the directories that can be reached from theirs. */
export function listFiles({ files }: Process, filter: string): FileList {
  const name = files.parse(filter, { default: '*.*;0' });
  const directory = files.formatFolder(name.folder());
  const matches = (spec: typeof name) => attempt(() => [...spec.search()]) ?? [];
  const below = matches(files.parse(`${directory}*.DIR`)).filter(({ isDirectory }) => isDirectory);
  const steps = below.map(({ fileName }) => fileName.replace(/\.DIR(;\d+)?$/i, ''));
  const within = (step: string): string => directory.replace(/\]$/, () => `.${step}]`).replace('[000000.', '[');
  const above = attempt(() => files.formatFolder(files.parse(within('-')).folder()));
  return {
    directory,
    directories: [
      ...(above && above !== directory ? [{ label: '[-]', spec: above }] : []),
      ...steps.slice(0, MOST_FILES).map((step) => ({ label: `[.${step}]`, spec: within(step) })),
    ],
    files: matches(name)
      .filter(({ isDirectory }) => !isDirectory)
      .slice(0, MOST_FILES)
      .map(({ fileName }) => fileName.replace(/;\d+$/, '')),
  };
}
