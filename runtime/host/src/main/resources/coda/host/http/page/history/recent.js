// The last few things that have happened.
import {tags} from '../shell/dom.js';
import {empty, loaded} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {useNewest} from './live-page.js';
import {entryList, entryRow} from './row.js';

const {a, div} = tags;

/** It may be narrowed to the entries `about` some text, or to those of an `app`. */
export function Recent({about, app}) {
  const page = useNewest({about, app, limit: 8});
  return loaded(page, ({entries, now}) => entries.length === 0 ? empty('Nothing has happened yet.') : div({class: 'recent'},
    entryList(entries.map(entry => entryRow(entry, now))),
    a({class: 'button', href: href(['history'], {about, app})}, 'Open the history')));
}
