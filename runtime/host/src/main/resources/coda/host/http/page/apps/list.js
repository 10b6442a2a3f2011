// The deployed apps. Those in trouble come first.
import {mayChange} from '../shell/api.js';
import {Fragment, h, tags, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {Card, Heading, LongList, badge, count, empty, loaded, searchBox} from '../shell/parts.js';
import {go, href} from '../shell/router.js';
import {DropZone} from './chooser.js';
import {hasEdits, hasUnsentWork, takeFiles} from './drafts.js';
import {stateOf, summaryOf, useApps} from './status.js';

const {a, div, li, p, strong, ul} = tags;

const ORDER = ['failed', 'suspended', 'running', 'stopped'];
const SEARCH_FROM = 10;
const DEPLOY = '#/apps?deploy';

export function AppList() {
  const apps = useApps();
  const [search, setSearch] = useState('');
  const onFiles = files => takeFiles(files).then(() => go(DEPLOY));
  return h(DropZone, {onFiles},
    h(Heading, {title: 'Apps', detail: apps.data && tally(apps.data)},
      mayChange() && a({class: 'button primary', href: DEPLOY}, icon('plus'), 'Deploy an app')),
    mayChange() && hasUnsentWork() && p({class: 'message accent'}, 'You have written an app that is not deployed. ', a({href: DEPLOY}, 'Go on with it')),
    loaded(apps, all => h(Fragment, {},
      (all.length >= SEARCH_FROM || search) && searchBox('Search the apps', search, setSearch),
      h(Card, {id: 'apps'}, all.length === 0 ? nothingYet() : rows(all.filter(app => app.name.toLowerCase().includes(search.trim().toLowerCase())))))));
}

const tally = apps => ORDER.map(state => [apps.filter(app => stateOf(app) === state).length, state])
  .filter(([n]) => n > 0).map(([n, state]) => count(n, state, state)).join(' · ');

const nothingYet = () => empty(icon('apps'), strong({}, 'No app is deployed'),
  p({}, 'An app says what should happen, and when. The host proves that it is safe before it runs.'),
  mayChange() && a({class: 'button', href: DEPLOY}, 'Deploy the first'));

const rows = apps => apps.length === 0 ? empty('No app has such a name.') : h(LongList, {
  items: [...apps].sort((one, other) => ORDER.indexOf(stateOf(one)) - ORDER.indexOf(stateOf(other))),
  wrap: shown => ul({class: 'rows'}, shown),
  show: app => li({key: app.name}, a({class: 'item', href: href(['apps', app.name])},
    div({class: 'grow'},
      div({class: 'row'}, strong({}, app.name), hasEdits(app.name) && badge('edits not deployed', 'accent')),
      p({class: 'quiet small'}, summaryOf(app))),
    badge(stateOf(app)), icon('next'))),
});
