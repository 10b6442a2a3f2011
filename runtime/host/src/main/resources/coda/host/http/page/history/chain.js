// Loads an entry with its causes, and puts those in the order in which they are read.
import {json} from '../shell/api.js';
import {parse, plain} from './facts.js';
import {pagePath} from './live-page.js';

/** A report that comes later than this after a command is not taken for its answer. */
const ANSWER_MILLIS = 60_000;

/**
 * Resolves to the API's chain, with `links` for its causes. Each link is an entry, and the words that join it to the one above.
 *
 * The host cannot know why a device reports something. If it had just been told to do that very thing, the chain goes on
 * through the command, and says "after" and not "because".
 */
export async function loadChain(path) {
  const chain = await json('GET', path);
  const command = await commandAnsweredBy(chain.entry);
  if (!command) {
    return {...chain, links: linksOf(chain)};
  }
  const earlier = await json('GET', `v1/history/${command.id}`);
  return {...chain, dropped: earlier.dropped, links: [[command, 'just after'], ...linksOf(earlier)]};
}

async function commandAnsweredBy({id, kind, source, causes, time, told = []}) {
  const facts = told.map(parse).filter(({terms}) => terms.length > 1);
  if (kind !== 'change' || source !== 'device' || causes.length || !facts.length) {
    return undefined;
  }
  const since = new Date(Date.parse(time) - ANSWER_MILLIS).toISOString();
  const {entries} = await json('GET', pagePath({kind: 'command', about: plain(facts[0].terms[0]), since, before: id}));
  return facts.map(({name, terms}) => {
    const last = entries.find(({property}) => property === (terms.length === 3 ? plain(terms[1]) : name));
    return last && agree(last.value, terms.at(-1)) && last;
  }).find(Boolean);
}

/** Devices round a number to their own steps. */
const agree = (commanded, reported) => commanded === plain(reported) || Math.abs(commanded - reported) <= 1;

/** Goes depth first, so that each line of causes reads from an effect back to its origin. */
function linksOf({entry, causes}) {
  const unseen = new Map(causes.map(cause => [cause.id, cause]));
  const links = [];
  const visit = effect => effect.causes.toSorted((a, b) => b - a).forEach(id => {
    const cause = unseen.get(id);
    if (unseen.delete(id)) {
      links.push([cause, (links.at(-1)?.[0] ?? entry) === effect ? 'because' : 'and also because']);
      visit(cause);
    }
  });
  visit(entry);
  return links;
}
