// The entries that match a query, by day and the newest first.
import {json, session} from '../shell/api.js';
import {Fragment, h, tags, useEffect, useState} from '../shell/dom.js';
import {useEvents} from '../shell/live.js';
import {groupBy} from '../shell/lists.js';
import {Card, loaded, message, useAction} from '../shell/parts.js';
import {pagePath, useNewest} from './live-page.js';
import {entryList, entryRow} from './row.js';
import {dayOf} from './times.js';

const {button} = tags;

const PAGE = 50;

/** Below this many pixels from the top, someone is reading. */
const READING_DEPTH = 150;

/** It must get a new key with each new query. `whenEmpty` is shown if nothing matches. */
export function Timeline({query, whenEmpty}) {
  const newest = useNewest({...query, limit: PAGE});
  const [page, setPage] = useState();
  const older = useAction();
  // New entries come by themselves only at the top, so that no row moves away from under a finger.
  useEffect(() => setPage(shown => shown && !shown.isOutdated && (shown.extended || scrollY > READING_DEPTH) ? shown : newest.data), [newest.data]);
  // An undo takes entries away.
  useEvents(kind => kind === 'connected' && session.simulation && setPage(shown => shown && {...shown, isOutdated: true}));

  const showOlder = () => older.run(async () => {
    const more = await json('GET', pagePath({...query, before: page.next, limit: 2 * PAGE}));
    setPage({...more, entries: [...page.entries, ...more.entries], extended: true});
  });
  const showNewest = () => {
    setPage(newest.data);
    scrollTo(0, 0);
  };
  return loaded({data: page, error: newest.error}, ({entries, next, now}) => entries.length === 0 && !next ? h(Card, {}, whenEmpty) : h(Fragment, {},
    newest.data?.entries[0]?.id > entries[0]?.id && (page.extended || scrollY > READING_DEPTH)
      && button({id: 'newer', class: 'primary', onClick: showNewest}, 'Show newer entries'),
    [...groupBy(entries, entry => dayOf(entry.time, now))]
      .map(([day, ofDay]) => h(Card, {key: day, title: day, class: 'day'}, entryList(ofDay.map(entry => entryRow(entry))))),
    message(older.error?.message),
    next && button({id: 'older', class: 'more', 'aria-busy': older.busy, onClick: showOlder}, 'Show older entries')));
}
