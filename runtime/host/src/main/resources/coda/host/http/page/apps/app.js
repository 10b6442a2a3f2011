// The page of one app.
import {wishInWords} from '../history/facts.js';
import {Recent} from '../history/recent.js';
import {Facts} from '../house/facts.js';
import {claims, provedInWords} from '../overview/proved.js';
import {appPath, mayChange} from '../shell/api.js';
import {Fragment, h, tags} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {useLive} from '../shell/live.js';
import {Card, Heading, LongList, badge, empty, loaded, tabs} from '../shell/parts.js';
import {go, href} from '../shell/router.js';
import {EventCard} from '../simulation/event-form.js';
import {AppGraph} from '../verdict/graph.js';
import {Refusal} from '../verdict/refusal.js';
import {useControls} from './controls.js';
import {hasEdits} from './drafts.js';
import {Log} from './log.js';
import {deployedAt, stateOf, useApps} from './status.js';
import {Workbench, problemList} from './workbench.js';

const {a, details, div, li, p, pre, span, summary, ul} = tags;

const BACK = {href: '#/apps', label: 'Apps'};

const TABS = [
  {label: 'Status', view: Status},
  {name: 'facts', label: 'Facts', view: ({app}) => whileLoaded(app, 'Its facts are kept. They show here when it is started.', () => h(Facts, {app: app.name}))},
  {name: 'graph', label: 'Graph', view: ({app}) => whileLoaded(app, 'Its graph shows here when it is started.', () => h(Card, {}, h(AppGraph, {app: app.name})))},
  {name: 'source', label: 'Source', view: Source},
];

const MEANINGS = {
  suspended: ['Why it is suspended', 'It does nothing for now, and goes on by itself once it is safe again.'],
  failed: ['Why it has failed', 'It does nothing until it is started or deployed again. Its facts are kept.'],
};

export function AppPage({name, parameters}) {
  const apps = useApps();
  const app = apps.data?.find(each => each.name === name);
  return app ? h(Page, {app, parameters, reload: apps.reload}) : h(Fragment, {},
    h(Heading, {title: name, back: BACK}),
    loaded(apps, () => h(Card, {}, empty('No app of this name is deployed.', mayChange() && editsLink(name)))));
}

function Page({app, parameters, reload}) {
  const controls = useControls(app, reload);
  const current = TABS.find(tab => tab.name === parameters.tab) ?? TABS[0];
  return h(Fragment, {},
    h(Heading, {title: span({class: 'row app-title'}, app.name, badge(stateOf(app))), detail: `Deployed ${deployedAt(app)}`, back: BACK},
      mayChange() && controls.buttons),
    controls.notice,
    mayChange() && editsLink(app.name),
    tabs('About this app', TABS.map(tab => ({label: tab.label, href: href(['apps', app.name], {tab: tab.name}), current: tab === current}))),
    h(current.view, {key: app.sha256, app, parameters}));
}

const editsLink = name => hasEdits(name)
  && p({class: 'message accent'}, 'You have edits that are not deployed. ', a({href: href(['apps', name, 'edit'])}, 'Go on editing'));

/** The host has no facts or graph to show of an app that is out of its runtime. */
const whileLoaded = (app, otherwise, show) => app.stopped || app.state === 'failed' ? h(Card, {}, empty(otherwise)) : show();

function Status({app}) {
  return h(Fragment, {},
    app.stopped ? p({id: 'app-reason', class: 'message'}, 'It is stopped, and stays so if the host restarts. Its facts are kept.') : reason(app),
    div({class: 'halves'},
      div({class: 'stack'}, stateOf(app) === 'running' && proofs(app), outputs(app), h(EventCard, {app: app.name}), h(Log, {app})),
      h(Card, {title: 'Recent activity'}, h(Recent, {app: app.name}))));
}

function reason(app) {
  const [title, meaning] = MEANINGS[app.state] ?? [];
  const onPlace = ({file, line, column}) => go(href(['apps', app.name], {tab: 'source', file, line, column}));
  return title && h(Card, {id: 'app-reason', title}, div({class: 'stack'},
    p({class: 'quiet'}, meaning),
    app.state === 'suspended' ? h(Suspension, {key: app.text, app, onPlace}) : failure(app, onPlace)));
}

function failure(app, onPlace) {
  const [, file, line, column, message] = /^(.+?):(\d+):(\d+): (.*)$/s.exec(app.reason) ?? [];
  return div({},
    file ? problemList([{file, line, column, message}], onPlace) : p({}, app.reason),
    details({}, summary({}, 'The reason in full'), pre({}, app.text)));
}

/** The list of apps has no verdicts. An app that waits for one has only its reason. */
function Suspension({app, onPlace}) {
  return loaded(useLive(appPath(app.name)), ({verdict}) => verdict ? h(Refusal, {verdict, app: app.name, onPlace}) : failure(app, onPlace));
}

function proofs(app) {
  const proved = claims(app.proved).map(claim => `${claim[0].toUpperCase()}${claim.slice(1)}.`);
  return h(Card, {id: 'app-proved', title: 'What is proved'}, ul({class: 'rows proofs'},
    (proved.length > 0 ? proved : [provedInWords(app.proved)])
      .map(text => li({class: 'item'}, icon('shield'), span({class: 'grow'}, text)))));
}

const outputs = app => h(Card, {id: 'app-outputs', title: 'What it asks for'}, app.outputs.length === 0
  ? p({class: 'quiet'}, 'It has no outputs at present.')
  : h(LongList, {
    items: app.outputs,
    step: 6,
    wrap: shown => ul({class: 'rows'}, shown),
    show: fact => li({key: fact}, a({class: 'item', href: href(['history', 'why'], {fact})},
      span({class: 'grow', title: fact}, wishInWords(fact)), span({class: 'quiet small why'}, 'Why?'), icon('next'))),
  }));

function Source({app, parameters: {file, line, column}}) {
  const source = useLive(`${appPath(app.name)}/source`);
  const place = line && {file, line: Number(line), column: Number(column ?? 1)};
  return loaded(source, ({files}) => h(Workbench, {files, place}));
}
