// Code caches for a Node other than the one that made the build. They are the user's, since dist/ may be read-only.
const { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } = require('node:fs');
const { basename } = require('node:path');
const { Script } = require('node:vm');

const { XDG_CACHE_HOME, HOME } = process.env;
const root = XDG_CACHE_HOME?.startsWith('/') ? XDG_CACHE_HOME : HOME && `${HOME}/.cache`;
const folder = `${root}/dcl`;

/** A cache only saves time, so no failure to read or write one matters. */
function attempt(step) {
  try {
    return root ? step() : undefined;
  } catch {
    return undefined;
  }
}

/** Replaces the caches of the part's earlier builds. */
function save(script, name, ending) {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const old of readdirSync(folder)) if (old.endsWith(ending)) rmSync(`${folder}/${old}`, { force: true });
  const draft = `${folder}/${process.pid}.${name}`;
  writeFileSync(draft, script.createCachedData(), { flush: true });
  renameSync(draft, `${folder}/${name}`);
}

exports.compile = (source, filename, suffix) => {
  // V8 checks no more than the length of the source, so the name says which build it was.
  const { ino, ctimeMs } = statSync(filename);
  const ending = `.${basename(filename)}${suffix}`;
  const name = `${ino}-${ctimeMs}${ending}`;
  const cachedData = attempt(() => readFileSync(`${folder}/${name}`));
  const script = new Script(source, { filename, cachedData });
  // At the end, the cache also has the functions that this run has compiled.
  if (!cachedData || script.cachedDataRejected) unsaved.push(() => save(script, name, ending));
  return script;
};

const unsaved = [];
process.on('exit', () => unsaved.forEach(attempt));
