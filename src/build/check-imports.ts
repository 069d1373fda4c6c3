/** Fails if a folder of src/ imports from one that stands later in LAYERS. */
import { dirname, join, sep } from 'node:path';
import { findSources, readSource } from './sources.ts';

const LAYERS = [
  'system',
  'files',
  'rms',
  'terminal',
  'cld',
  'process',
  'utility',
  'help',
  'text',
  'windows',
  'verbs',
  'import',
  'image',
  'edt',
  'tpu',
  'mail',
  'site',
  'toolchain',
  'services',
  'debugger',
  'run',
  'batch',
  'dcl',
  'check',
  'lsp',
  'dap',
  'library',
  'vscode',
  'main',
  'build',
];

function layerOf(path: string): string {
  return path.split(sep).find((folder) => folder !== 'src' && folder !== 'generated') ?? '';
}

function faultsIn(path: string): string[] {
  const from = layerOf(path);
  if (!LAYERS.includes(from)) return [`${path}: the folder is not a layer`];
  return [...readSource(path).matchAll(/(?:from |import\(|require\()'(\.[^']*)'/g)]
    .map((match) => layerOf(join(dirname(path), match[1] ?? '')))
    .filter((to) => LAYERS.indexOf(to) > LAYERS.indexOf(from))
    .map((to) => `${path}: ${from}/ may not import from ${to}/`);
}

const faults = findSources('src/**/*.ts').flatMap(faultsIn);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
