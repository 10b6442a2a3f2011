// The last few things that have happened.
import {tags} from '../shell/dom.js';
import {groupBy} from '../shell/lists.js';
import {empty, loaded} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {useNewest} from './live-page.js';
import {entryList, entryRow} from './row.js';

const {a, div} = tags;

const SHOWN = 8;
const READ = 40;

/** A device that does not obey is sent its command again and again. The newest stands for them all. */
function withoutRepeats(entries) {
  const keyOf = ({kind, id, text, causes}) => kind === 'command' ? `${causes} ${text}` : id;
  return [...groupBy(entries, keyOf).values()].map(alike => ({...alike[0], repeats: alike.length > 1}));
}

/** It may be narrowed to the entries `about` some text, or to those of an `app`. */
export function Recent({about, app}) {
  const page = useNewest({about, app, limit: READ});
  return loaded(page, ({entries, now}) => entries.length === 0 ? empty('Nothing has happened yet.') : div({class: 'recent'},
    entryList(withoutRepeats(entries).slice(0, SHOWN).map(entry => entryRow(entry, now))),
    a({class: 'button', href: href(['history'], {about, app})}, 'Open the history')));
}
