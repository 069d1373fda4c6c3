/**
 * Bundles src/ so that start-up does not grow with the product. dist/core.js holds what main.ts imports directly, and
 * is all that a plain procedure loads. What is behind a dynamic `import()` goes into parts of its own, which take the
 * core's modules from a table that the core exports. bin/dcl loads them.
 */
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { type BuildOptions, build, type ImportKind, type Metafile, type Plugin, transform } from 'esbuild';
import { projectRoot } from './sources.ts';

const MAIN = 'src/main/main.ts';

/** Packages with native code stay in node_modules. */
const NATIVE_PACKAGES = ['koffi'];

const COMMON = {
  absWorkingDir: projectRoot,
  outdir: 'dist',
  bundle: true,
  write: false,
  metafile: true,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  external: NATIVE_PACKAGES,
  define: { 'import.meta.dirname': 'distFolder' },
  logLevel: 'warning',
  // A require() stays one, and reaches the loader of bin/dcl.
  logOverride: { 'unsupported-require-call': 'silent' },
} satisfies BuildOptions;

export async function bundle(): Promise<void> {
  const { metafile } = await build({ ...COMMON, entryPoints: [MAIN] });
  const core = coreModules(metafile);
  const lazy = Object.entries(metafile.inputs)
    .flatMap(([importer, { imports }]) => imports.filter(({ kind }) => isDeferred(kind, importer)))
    .filter(({ external, path }) => !external && !core.has(path))
    .map(({ path }) => path);
  // A package is not offered to the parts, so the core holds only as much of it as the core itself uses.
  const exported = await exportedNames([...core].filter((path) => !path.includes('node_modules/')));
  const outputs = await Promise.all([
    build({ ...COMMON, stdin: { contents: coreEntry(exported), resolveDir: projectRoot }, plugins: [lazyParts(core)] }),
    build({
      ...COMMON,
      entryPoints: [...new Set(lazy)].map((path) => ({ in: path, out: partName(path) })),
      splitting: true,
      plugins: [lazyParts(core, 'require-call'), fromCore(exported), WITHOUT_STANDARD_STREAMS],
    }),
  ]);
  const dist = join(projectRoot, 'dist');
  mkdirSync(dist, { recursive: true });
  for (const name of readdirSync(dist)) if (/\.(js|cache)$/.test(name)) rmSync(join(dist, name));
  for (const { path, text } of outputs.flatMap(({ outputFiles }) => outputFiles)) {
    writeFileSync(join(dist, basename(path).replace('stdin', 'core')), await asScript(text));
  }
}

/** Our own code may also `require()` a part, for what must be loaded without waiting. */
function isDeferred(kind: ImportKind, importer: string): boolean {
  return kind === 'dynamic-import' || (kind === 'require-call' && !importer.includes('node_modules/'));
}

function coreModules({ inputs }: Metafile): Set<string> {
  const core = new Set([MAIN]);
  for (const path of core) {
    for (const each of inputs[path]?.imports ?? [])
      if (!isDeferred(each.kind, path) && !each.external) core.add(each.path);
  }
  return core;
}

async function exportedNames(paths: string[]): Promise<Map<string, string[]>> {
  const { metafile } = await build({ ...COMMON, entryPoints: paths, bundle: false, external: [] });
  return new Map(Object.values(metafile.outputs).map(({ entryPoint = '', exports }) => [entryPoint, exports]));
}

function partName(path: string): string {
  return path.replace(/^src\/|\.\w+$/g, '').replaceAll('/', '-');
}

/** Offers each of the core's modules to the other parts, and starts the program. */
function coreEntry(exported: Map<string, string[]>): string {
  const modules = [...exported];
  const imports = modules.map(([path], index) => `import * as m${index} from './${path}';`);
  const table = modules.map(
    ([path, names], index) => `'${path}': () => ({ ${names.map((name) => `${name}: m${index}.${name}`)} })`,
  );
  return `import { start } from './${MAIN}';
    ${imports.join('\n')}
    export const modules = { ${table.join(',\n')} };
    start();`;
}

function sourcePath(folder: string, path: string): string {
  return relative(projectRoot, resolve(folder, path));
}

/** Among the parts esbuild splits at an `import()` by itself, but would load what is behind a `require()` at once. */
function lazyParts(core: Set<string>, only?: ImportKind): Plugin {
  return {
    name: 'lazy parts',
    setup(builder) {
      builder.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir, importer }) => {
        const source = sourcePath(resolveDir, path);
        return isDeferred(kind, importer) && kind === (only ?? kind) && !core.has(source)
          ? { path: `./${partName(source)}.js`, external: true }
          : undefined;
      });
    },
  };
}

/** A module of the core becomes a stub that takes its names from the core's table, so that its state exists once. */
function fromCore(exported: Map<string, string[]>): Plugin {
  return {
    name: 'from the core',
    setup(builder) {
      builder.onResolve({ filter: /^\.\/core\.js$/, namespace: 'core' }, ({ path }) => ({ path, external: true }));
      builder.onResolve({ filter: /^\./ }, ({ path, resolveDir, importer, kind }) => {
        const source = sourcePath(resolveDir, path);
        if (!exported.has(source)) return undefined;
        // A stub for each importer: a shared one would be split off as a file of its own.
        return { path: source, namespace: 'core', suffix: `?${kind}-${relative(projectRoot, importer)}` };
      });
      builder.onLoad({ filter: /./, namespace: 'core' }, ({ path }) => ({
        contents: `import { modules } from './core.js';
          const module = modules['${path}']();
          ${exported
            .get(path)
            ?.map((name) => `export const ${name} = /* @__PURE__ */ (() => module.${name})();`)
            .join('\n')}`,
      }));
    },
  };
}

/**
 * execa reads `process.stdin` and its fellows, only to compare other streams with them. That has Node open them,
 * which makes a pipe non-blocking under every program that shares it. We never hand execa those streams.
 */
const WITHOUT_STANDARD_STREAMS: Plugin = {
  name: 'without standard streams',
  setup(builder) {
    builder.onResolve({ filter: /^node:process$/ }, ({ path, importer }) =>
      /\/execa\/lib\/(utils\/standard-stream|stdio\/direction)\.js$/.test(importer)
        ? { path, namespace: 'streams' }
        : undefined,
    );
    builder.onLoad({ filter: /./, namespace: 'streams' }, () => ({
      contents: 'export default { stdin: {}, stdout: {}, stderr: {} };',
    }));
  },
};

/** An ES module as the function that bin/dcl calls. Node's own module loaders would cost several milliseconds more. */
async function asScript(module: string): Promise<string> {
  const { code } = await transform(module, {
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    lineLimit: 200,
  });
  // The launcher reads Latin-1, which is quickest; esbuild leaves other characters in regular expressions.
  const ascii = code.replace(
    /[^\0-\x7f]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `(function (require, module, distFolder) { "use strict";\n${ascii}\n})`;
}
