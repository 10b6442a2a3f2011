// What an app has printed, with its errors.
import {appPath, call} from '../shell/api.js';
import {h, tags, useLayoutEffect, useRef} from '../shell/dom.js';
import {useEvents, useLive} from '../shell/live.js';
import {Card, badge, count, loaded} from '../shell/parts.js';

const {div, p, pre} = tags;

export function Log({app}) {
  const path = `${appPath(app.name)}/logs`;
  const log = useLive(path, {load: async () => (await call('GET', path)).text()});
  useEvents((kind, data) => kind === 'output' && data.app === app.name && log.reload());
  const losses = [[app.errors, 'error'], [app.dropped_events, 'dropped event'], [app.dropped_ticks, 'skipped tick']]
    .filter(([n]) => n > 0).map(([n, what]) => badge(count(n, what), 'wary'));
  return h(Card, {id: 'app-log', title: 'Log', actions: div({class: 'row'}, losses)},
    loaded(log, text => text ? h(Tail, {text}) : p({class: 'quiet'}, 'It has printed nothing since the host started.')));
}

/** Follows the end of a text, unless the reader has scrolled up. */
function Tail({text}) {
  const box = useRef();
  const follows = useRef(true);
  useLayoutEffect(() => {
    if (follows.current) {
      box.current.scrollTop = box.current.scrollHeight;
    }
  }, [text]);
  const onScroll = ({target}) => follows.current = target.scrollTop + target.clientHeight >= target.scrollHeight - 4;
  return pre({ref: box, class: 'app-log', tabIndex: 0, role: 'region', 'aria-label': 'The text of the log', onScroll}, text);
}
