// What happened, and why.
import {withParameters} from '../shell/api.js';
import {Fragment, h, tags} from '../shell/dom.js';
import {Heading, empty} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {EntryPage} from './entry.js';
import {Filters, queryOf} from './filters.js';
import {Timeline} from './timeline.js';

const {a, p} = tags;

export function HistoryScreen({path: [id], parameters}) {
  if (id === 'why') {
    const {fact, app, until} = parameters;
    return h(EntryPage, {source: withParameters('v1/history/why', {fact, app, until}), whenMissing: `The history does not say when ${fact} came to be. It may never have held, be older than the history, or follow from the passing of time.`});
  }
  if (id) {
    return h(EntryPage, {source: `v1/history/${encodeURIComponent(id)}`, whenMissing: 'The history has no such entry. It drops the oldest to make room.'});
  }
  const query = queryOf(parameters);
  const whenEmpty = Object.values(query).some(Boolean)
    ? empty(p({}, 'Nothing matches.'), a({class: 'button', href: href(['history'])}, 'Show everything'))
    : empty('Nothing has happened yet. Changes, commands and deployments will be listed here.');
  return h(Fragment, {},
    h(Heading, {title: 'History', detail: 'Choose an entry to see its causes.'}, query.until && a({class: 'button', href: href(['history'], {...parameters, at: ''})}, 'Back to now')),
    h(Filters, {parameters}),
    h(Timeline, {key: JSON.stringify(query), query, whenEmpty}));
}
