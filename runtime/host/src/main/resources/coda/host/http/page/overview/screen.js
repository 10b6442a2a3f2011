// The first screen: is all well?
import {stateOf, summaryOf} from '../apps/status.js';
import {Recent} from '../history/recent.js';
import {mayChange} from '../shell/api.js';
import {Fragment, h, tags} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {useConnection, useLive} from '../shell/live.js';
import {Card, LongList, badge, count, empty, loaded} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {concernsOf, linkName, tally} from './concerns.js';
import {provedInWords} from './proved.js';

const {a, div, h1, header, li, p, pre, span, strong, ul} = tags;

/** No event tells of links and devices, so they are polled. */
const POLL_MILLIS = 2000;

const rows = shown => ul({class: 'rows'}, shown);

export function OverviewScreen() {
  const apps = useLive('v1/apps', {on: ['state']});
  const status = useLive('v1/status', {everyMillis: POLL_MILLIS});
  if (useConnection() === 'lost' && !(apps.data && status.data)) {
    return outage();
  }
  return loaded(apps, all => loaded(status, data => h(Overview, {apps: all, status: data})));
}

function Overview({apps, status}) {
  const concerns = concernsOf(apps, status);
  return h(Fragment, {},
    useConnection() === 'lost' ? outage() : summary(concerns, apps, status.links),
    concerns.length > 0 && h(Card, {id: 'attention', title: 'Needs attention'}, h(LongList, {items: concerns, show: concernRow, step: 8, wrap: rows})),
    div({class: 'halves'},
      h(Card, {id: 'overview-apps', title: 'Apps'}, apps.length ? h(LongList, {items: apps, show: appRow, step: 12, wrap: rows}) : noApps()),
      div({class: 'stack'},
        status.links.length > 0 && h(Card, {id: 'links', title: 'Links'}, rows(status.links.map(linkRow))),
        h(Card, {title: 'Recent activity'}, h(Recent, {})))));
}

const headline = (tone, symbol, title, detail) => header({id: 'headline', class: tone, role: 'status'},
  span({class: 'emblem'}, icon(symbol)),
  div({class: 'grow'}, h1({tabIndex: -1}, title), p({}, detail)));

const outage = () => headline('bad', 'cross', 'No word from the host', 'It has stopped, it hangs, or it cannot be reached from here. This page keeps trying.');

function summary(concerns, apps, links) {
  if (concerns.length) {
    return headline(concerns.some(concern => concern.tone === 'bad') ? 'bad' : 'wary', 'warning',
      count(concerns.length, 'thing needs attention', 'things need attention'), tally(concerns));
  }
  const running = apps.length ? `${count(apps.filter(app => !app.stopped).length, 'app is', 'apps are')} running` : 'The host is running, with no apps yet';
  return headline('good', 'check', 'All is well', links.length ? `${running}. No link is down, and no device is offline.` : `${running}.`);
}

function concernRow({tone, title, details, source, href: address}) {
  const content = [
    span({class: `mark ${tone}`}, icon('warning')),
    div({class: 'grow'}, strong({}, title), details.filter(Boolean).map(text => p({class: 'quiet small'}, text)), source && pre({}, source)),
  ];
  return li({}, address ? a({class: 'item', href: address}, content, icon('next')) : div({class: 'item'}, content));
}

const appRow = app => li({key: app.name}, a({class: 'item', href: href(['apps', app.name])},
  div({class: 'grow'},
    strong({}, app.name),
    p({class: 'quiet small'}, app.state === 'running' ? provedInWords(app.proved) : summaryOf(app)),
    app.errors > 0 && p({class: 'small errors'}, `${count(app.errors, 'error')} in its log`)),
  badge(stateOf(app))));

const noApps = () => empty(p({}, 'An app decides what the devices do. It runs only once it is proved safe on this host.'),
  mayChange() && a({class: 'button primary', href: '#/apps?deploy'}, icon('plus'), 'Deploy an app'));

const linkRow = link => li({class: 'item'},
  div({class: 'grow'},
    strong({}, linkName(link)),
    p({class: 'quiet small'}, link.address),
    link.unpublished_events > 0 && p({class: 'quiet small'}, `${count(link.unpublished_events, 'event waits', 'events wait')} to be sent`)),
  badge(link.state));
