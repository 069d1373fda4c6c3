/** `npm run vsix [FILE]`: packs src/vscode/ as VS Code installs it, a ZIP archive with two manifests. */
import { createWriteStream } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { build } from 'esbuild';
import { ZipFile } from 'yazl';
import manifest from '../vscode/manifest.json';
import { findSources, projectRoot, readSource } from './sources.ts';

const { version } = JSON.parse(readSource('package.json'));
const target = process.argv[2] ?? join(projectRoot, 'dcl.vsix');

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

const PACKAGE_MANIFEST = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description>${manifest.description}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
`;

const { outputFiles } = await build({
  absWorkingDir: projectRoot,
  entryPoints: ['src/vscode/extension.ts'],
  bundle: true,
  write: false,
  platform: 'node',
  target: 'node18',
  external: ['vscode'],
});

const archive = new ZipFile();
const add = (name: string, text: string): void => archive.addBuffer(Buffer.from(text), name);
add('[Content_Types].xml', CONTENT_TYPES);
add('extension.vsixmanifest', PACKAGE_MANIFEST);
add('extension/package.json', JSON.stringify({ ...manifest, version }, undefined, 2));
add('extension/extension.js', outputFiles.map(({ text }) => text).join(''));
for (const path of findSources('src/vscode/grammars/*')) add(`extension/grammars/${basename(path)}`, readSource(path));
archive.end();
await pipeline(archive.outputStream, createWriteStream(target));
console.log(target);
