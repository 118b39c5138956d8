// node dist/bench/verb-tags.js SOURCE LINKS REFERENCE-TAGS > SOURCE-TAGS
// For KRS-V in a language without a tagger: a source word counts as a verb if it is linked to one in the reference.
import { splitTokens } from '../models/tokens.js';
import { parseLinks } from '../src/corpus/links.js';
import { forEachRow } from '../src/io/parallel.js';

await forEachRow(process.argv.slice(2, 5), {}, ([source, links, referenceTags]) => {
  const known = splitTokens(referenceTags);
  const tags = splitTokens(source).map(() => 'X');
  for (const [from, to] of parseLinks(links)) if (known[to] === 'VERB' || known[to] === 'AUX') tags[from] = 'VERB';
  console.log(tags.join(' '));
});
