// Loads an entry with its causes, and puts those in the order in which they are read.
import {json} from '../shell/api.js';

/** Resolves to the API's chain, with `links` for its causes. Each link is an entry, and the words that join it to the one above. */
export async function loadChain(path) {
  const chain = await json('GET', path);
  return {...chain, links: linksOf(chain)};
}

/** Goes depth first, so that each line of causes reads from an effect back to its origin. */
function linksOf({entry, causes}) {
  const unseen = new Map(causes.map(cause => [cause.id, cause]));
  const links = [];
  const visit = effect => [...effect.causes].sort((a, b) => b - a).forEach(id => {
    const cause = unseen.get(id);
    if (unseen.delete(id)) {
      links.push([cause, (links.at(-1)?.[0] ?? entry) === effect ? 'because' : 'and also because']);
      visit(cause);
    }
  });
  visit(entry);
  return links;
}
