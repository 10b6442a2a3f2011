// The derived facts of the host and of the chosen app. Each is a button that asks why, or why not.
import {$, coalesced, element, json, redraw} from './api.js';

let asked = null;

async function explain() {
  if (asked) {
    $('explanation').textContent = await json('POST', 'v1/explain', asked).then(answer => answer.text, error => error.message);
  }
}

function ask(goal, app) {
  asked = {goal, app};
  explain();
}

function button(goal, app, holds) {
  return element('button', {name: goal, className: holds ? 'fact' : 'fact absent', title: holds ? 'Why?' : 'Why not?', onclick: () => ask(goal, app)},
    holds ? goal : `not ${goal}`);
}

function group(app, predicates) {
  return predicates.length === 0 ? [] : [element('h3', {}, app ?? 'The host'), ...predicates.flatMap(({goal, facts, count}) => [
    ...facts.map(fact => button(fact, app, true)),
    ...(count === 0 ? [button(goal, app, false)] : []),
    ...(count > facts.length ? [element('span', {className: 'hint'}, `and ${count - facts.length} more `)] : []),
  ])];
}

export const refreshDerived = coalesced(async () => {
  const app = $('asked-app').value || null;
  const groups = await Promise.all((app ? [null, app] : [null]).map(async owner =>
    [owner, (await json('GET', `v1/derived${owner ? `?app=${encodeURIComponent(owner)}` : ''}`)).predicates]));
  redraw($('derived'), JSON.stringify(groups), () => [
    element('p', {className: 'hint'}, 'Press one to see why it holds, or why not. Choose an app below to see its own.'),
    ...groups.flatMap(each => group(...each))]);
  await explain();
}, 400);

$('asked-app').onchange = refreshDerived;
$('ask').onsubmit = event => {
  event.preventDefault();
  ask($('goal').value, $('asked-app').value || null);
};
