// Long lists that the host searches and cuts into pages.
import {json, withParameters} from '../shell/api.js';
import {tags, useEffect, useRef, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {useEvents, useLive} from '../shell/live.js';

const {button, nav, span} = tags;

/** What is derived from times changes with no event, so a list is also loaded at this interval. */
const REFRESH_MILLIS = 2000;
const TICK_MILLIS = 100;

/** After a load, a list rests for this many times as long. So a stream of readings cannot keep the host busy with it. */
const REST_FACTOR = 15;
const MAX_REST_MILLIS = 10_000;

/** Is like `useLive`, for a list that any change may bear on, and that may be costly to make. */
function useCostly(source) {
  const pace = useRef({took: 0, rest: 0, endedAt: Infinity, isStale: false}).current;
  const load = () => {
    const start = performance.now();
    Object.assign(pace, {endedAt: Infinity, isStale: false});
    return json('GET', source).finally(() => {
      const [endedAt, took] = [performance.now(), performance.now() - start];
      // One slow answer may be chance, so the faster of the last two counts.
      Object.assign(pace, {endedAt, took, rest: Math.min(MAX_REST_MILLIS, REST_FACTOR * Math.min(took, pace.took))});
    });
  };
  const live = useLive(source, {load});
  useEvents(kind => pace.isStale ||= ['change', 'outputs', 'state'].includes(kind));
  useEffect(() => {
    const timer = setInterval(() => {
      const isDue = performance.now() - pace.endedAt >= Math.max(pace.rest, pace.isStale ? 0 : REFRESH_MILLIS);
      if (isDue && !document.hidden) {
        pace.endedAt = Infinity;
        live.reload();
      }
    }, TICK_MILLIS);
    return () => clearInterval(timer);
  }, []);
  return live;
}

/**
 * Returns one page of a list as `useLive` does, and a `pager` to put under it. A new search starts at the first page,
 * and the last answer stays until the next has come.
 */
export function usePage(path, parameters, size) {
  const question = withParameters(path, parameters);
  const [turned, turn] = useState({});
  const offset = turned.question === question ? turned.offset : 0;
  const live = useCostly(withParameters(path, {...parameters, offset, limit: size}));
  const last = useRef();
  last.current = live.error ? undefined : live.data ?? last.current;
  const total = last.current?.total ?? 0;

  const turnTo = start => turn({question, offset: Math.max(0, Math.min(start, size * Math.floor((total - 1) / size)))});
  useEffect(() => {
    live.data && offset > 0 && offset >= total && turnTo(offset);
  }, [live.data]);

  const arrow = (label, image, start, possible) =>
    button({type: 'button', 'aria-label': label, 'aria-disabled': !possible, onClick: () => turnTo(start)}, icon(image));
  const [from, to, all] = [offset + 1, Math.min(offset + size, total), total].map(n => n.toLocaleString('en'));
  const pager = total > size && nav({class: 'pager', 'aria-label': 'Pages'},
    arrow('Previous page', 'back', offset - size, offset > 0),
    span({class: 'quiet number', role: 'status'}, `${from}–${to} of ${all}`),
    arrow('Next page', 'next', offset + size, offset + size < total));
  return {...live, data: last.current, pager};
}
