import { spawnSync } from 'node:child_process';

/** Runs a command in the workspace, and gives its wall time in milliseconds and its output. */
export function timeOnce(work, [program, ...args], options = {}) {
  const started = performance.now();
  const run = spawnSync(program, args, { cwd: work.folder, env: work.env, maxBuffer: 1 << 30, ...options });
  const time = performance.now() - started;
  if (run.status !== 0)
    throw new Error(`${program} ${args.join(' ')} failed: ${run.error ?? ''}${run.stdout}${run.stderr}`);
  return { time, output: `${run.stdout}` };
}

/** Runs the commands in turn, `runs` times over, and gives the median time of each. `before` runs ahead of every one. */
export function timeSideBySide(work, commands, { runs = 3, before = () => {} } = {}) {
  const times = commands.map(() => []);
  for (let run = 0; run < (process.env.RUNS ?? runs); run++) {
    for (const [index, command] of commands.entries()) {
      before();
      times[index].push(timeOnce(work, command).time);
    }
  }
  return times.map((each) => each.sort((a, b) => a - b)[each.length >> 1]);
}

/** A command's user and system time in milliseconds, its children's included: the least of `runs`. Needs bash. */
export function cpuTime(work, command, { runs = 3 } = {}) {
  const timed = ['bash', '-c', 'TIMEFORMAT="%3U %3S"; { time "$@" >/dev/null 2>&3; } 3>&2 2>&1', 'bash', ...command];
  const once = () => {
    const [user, system] = timeOnce(work, timed).output.split(' ').map(Number);
    return (user + system) * 1000;
  };
  return Math.min(...Array.from({ length: Number(process.env.RUNS ?? runs) }, once));
}

/** The peak resident memory of a command, in megabytes. Needs GNU time. */
export function peakMemory(work, command) {
  timeOnce(work, ['/usr/bin/time', '-o', work.path('peak.tmp'), '-f', '%M', ...command], { stdio: 'ignore' });
  return Math.round(Number(work.read('peak.tmp')) / 1024);
}

/** One line of results: ours, the yardstick's, how they compare, and the goal. */
export function report(name, ours, theirs, yardstick, goal) {
  const ratio =
    ours < theirs ? `${(theirs / ours).toFixed(1)} times faster` : `${(ours / theirs).toFixed(2)} times as long`;
  const time = (milliseconds) => `${milliseconds.toFixed(0)} ms`.padStart(9);
  console.log(
    `${name.padEnd(34)}${time(ours)}  ${yardstick.padEnd(14)}${time(theirs)}  ${ratio.padEnd(21)}goal: ${goal}`,
  );
}

export function reportMemory(name, megabytes, goal) {
  console.log(`${name.padEnd(34)}${`${megabytes} MB`.padStart(9)}${' '.repeat(48)}goal: ${goal}`);
}

/** Lines that start with their numbers. They are made in pieces, since a string cannot hold a gigabyte. */
export function numberedLines(count, text) {
  const PIECE = 100_000;
  const piece = (first) => Array.from({ length: Math.min(PIECE, count - first) }, (_, n) => `${first + n} ${text}\n`);
  return Buffer.concat(
    Array.from({ length: Math.ceil(count / PIECE) }, (_, n) => Buffer.from(piece(n * PIECE).join(''))),
  );
}
