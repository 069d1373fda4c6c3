/** `npm run build`: generates the sources that are not committed, then bundles everything into dist/. */
import { bundle } from './bundle.ts';
import { cacheRemainingParts, recordCodeCaches } from './code-cache.ts';
import { buildEveSection } from './eve-section.ts';
import { gatherHelp } from './help.ts';
import { buildLibrary } from './library.ts';
import { buildPage } from './page.ts';
import { generateParsers } from './parsers.ts';

generateParsers();
// Each step is loaded only when what it imports has been generated.
const { generateMessages } = await import('./messages.ts');
const messageSymbols = generateMessages();
const { generateTables } = await import('./tables.ts');
generateTables();
const { generateLibrary } = await import('./library/library.ts');
gatherHelp(await generateLibrary(messageSymbols));
await bundle();
await buildLibrary();
await buildPage();
recordCodeCaches('shell.com');
buildEveSection();
recordCodeCaches('eve.com');
recordCodeCaches('shell.com', (await import('./warm-up/job.ts')).asBatchJob);
recordCodeCaches('utilities.com');
cacheRemainingParts();
