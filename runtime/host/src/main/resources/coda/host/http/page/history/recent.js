// The last few things that have happened.
import {h, tags} from '../shell/dom.js';
import {Card, empty, loaded} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {useNewest} from './live-page.js';
import {entryList, entryRow} from './row.js';

const {a} = tags;

/** It may be narrowed to the entries `about` some text, or to those of an `app`. */
export function Recent({about, app}) {
  const page = useNewest({about, app, limit: 8});
  return h(Card, {title: 'Recent activity', class: 'recent', actions: a({class: 'onward', href: href(['history'], {about, app})}, 'Full history')},
    loaded(page, ({entries, now}) => entries.length ? entryList(entries.map(entry => entryRow(entry, now))) : empty('Nothing has happened yet.')));
}
