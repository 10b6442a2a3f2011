// What is around each screen: the navigation, and the state of the connection.
import {AppsScreen} from '../apps/screen.js';
import {HistoryScreen} from '../history/screen.js';
import {HouseScreen} from '../house/screen.js';
import {OverviewScreen} from '../overview/screen.js';
import {ClockBar, SimulationScreen} from '../simulation/screen.js';
import {mayChange, session} from './api.js';
import {h, tags, useEffect, useRef} from './dom.js';
import {icon} from './icons.js';
import {useConnection} from './live.js';
import {badge} from './parts.js';
import {href, usePlace} from './router.js';

const {a, button, div, header, main, nav, p, span} = tags;

/** A screen gets the rest of the `path`, and the `parameters`. The first is the one that the page opens on. */
const SCREENS = [
  {name: 'overview', label: 'Overview', icon: 'pulse', view: OverviewScreen},
  {name: 'house', label: 'House', icon: 'house', view: HouseScreen},
  {name: 'history', label: 'History', icon: 'clock', view: HistoryScreen},
  {name: 'apps', label: 'Apps', icon: 'apps', view: AppsScreen},
  {name: 'simulation', label: 'Simulation', icon: 'play', view: SimulationScreen, simulated: true},
];

const CONNECTION = {connecting: 'Connecting', connected: 'Live', lost: 'No answer'};

export function Frame({signOut}) {
  const {path, parameters} = usePlace();
  const connection = useConnection();
  const screens = SCREENS.filter(screen => session.simulation || !screen.simulated);
  const current = screens.find(screen => screen.name === path[0]) ?? screens[0];
  const content = useFocusOnArrival(href(path));
  useEffect(() => {
    document.title = `${current.label} · Coda`;
  }, [current]);

  return div({class: 'frame'},
    nav({class: 'places', 'aria-label': 'Screens'},
      div({class: 'brand'}, icon('coda'), span({}, 'Coda')),
      screens.map(screen => a({href: href([screen.name]), 'aria-current': screen === current && 'page'}, icon(screen.icon), screen.label))),
    header({class: 'top'},
      div({class: 'bar'},
        span({id: 'host-name', title: session.host}, session.host.includes('<house>') ? 'Your house' : session.host),
        session.simulation && badge('simulated', 'accent'),
        !mayChange() && badge('read only'),
        span({id: 'connection', class: connection, role: 'status'}, CONNECTION[connection]),
        button({id: 'sign-out', class: 'plain', title: 'Sign out', 'aria-label': 'Sign out', onClick: signOut}, icon('leave'))),
      connection === 'lost' && p({id: 'outage', role: 'alert'}, 'The host does not answer. What you see may be out of date.'),
      session.simulation && h(ClockBar, {})),
    main({ref: content, tabIndex: -1}, h(current.view, {path: path.slice(1), parameters})));
}

/** Starts each new place at its top, and takes the keyboard there. */
function useFocusOnArrival(place) {
  const content = useRef();
  const before = useRef(place);
  useEffect(() => {
    if (before.current !== place) {
      before.current = place;
      scrollTo(0, 0);
      content.current.contains(document.activeElement) || content.current.focus({preventScroll: true});
    }
  }, [place]);
  return content;
}
