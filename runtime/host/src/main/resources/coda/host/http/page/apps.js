// Each app's state, reason and output. Those that are not running come first.
import {$, appPath, call, coalesced, element, json, redraw} from './api.js';
import {refreshDerived} from './derived.js';
import {refreshGraph} from './graph.js';

const ORDER = ['failed', 'suspended', 'running'];

/** The output of more apps than this is read only when it is asked for. */
const OPEN_OUTPUTS = 10;

const cards = new Map();

function card(name, open) {
  const output = element('pre', {className: 'output', tabIndex: 0});
  const details = element('details', {open}, element('summary', {}, 'Output'), output);
  const read = coalesced(async () => {
    if (details.open) {
      const text = await (await call('GET', `${appPath(name)}/logs`)).text();
      const atEnd = output.scrollTop + output.clientHeight >= output.scrollHeight - 4;
      output.textContent = text;
      output.scrollTop = atEnd ? output.scrollHeight : output.scrollTop;
    }
  });
  details.ontoggle = read;
  const status = element('div', {});
  return {status, read, root: element('article', {className: 'app'}, status, details)};
}

function status(app) {
  const parts = [element('div', {className: 'row'},
    element('span', {className: `state ${app.state}`}, app.state), element('h3', {}, app.name))];
  return app.reason === null ? parts : [...parts,
    element('p', {className: 'reason'}, app.reason),
    element('details', {}, element('summary', {}, 'The reason in full'), element('pre', {tabIndex: 0}, app.text))];
}

function offer(select, first, names) {
  const chosen = select.value;
  redraw(select, names.join(), () => [new Option(first, ''), ...names.map(name => new Option(name, name))]);
  select.value = names.includes(chosen) ? chosen : '';
}

export const refreshOutput = name => cards.get(name)?.read();

export const refreshApps = coalesced(async () => {
  const apps = await json('GET', 'v1/apps');
  const loaded = apps.filter(app => app.state !== 'failed').map(app => app.name);
  apps.sort((a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state));
  [...cards.keys()].filter(name => !apps.some(app => app.name === name)).forEach(name => cards.delete(name));
  apps.forEach((app, index) => {
    const shown = cards.get(app.name) ?? card(app.name, index < OPEN_OUTPUTS);
    cards.set(app.name, shown);
    redraw(shown.status, app.state + app.text, () => status(app));
    shown.read();
  });
  redraw($('apps'), apps.map(app => app.name).join(), () => apps.map(app => cards.get(app.name).root));
  $('no-apps').hidden = apps.length > 0;
  offer($('asked-app'), 'The host', loaded);
  offer($('graph-app'), 'Choose an app', loaded);
  refreshDerived();
  refreshGraph();
});
