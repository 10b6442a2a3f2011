// A switch for each volatile fact, and a selector, slider or field for each oneof.
import {$, call, coalesced, element, json, redraw} from './api.js';

async function send(method, path, body) {
  $('change-error').textContent = await call(method, path, body).then(() => '', error => error.message);
  // After a refusal, the control that was moved must go back.
  for (const row of $('change-error').textContent ? $('controls').children : []) {
    delete row.dataset.key;
  }
  refreshContext();
}

const change = (verb, fact) => send('PATCH', 'v1/context', {[verb]: [fact]});
const isNumber = text => /^-?\d+(\.\d+)?([eE][-+]?\d+)?$/.test(text);
const written = (predicate, values) => values.length ? `${predicate}(${values.join(', ')})` : predicate;

function toggle(fact, checked) {
  const input = element('input', {type: 'checkbox', role: 'switch', name: fact, checked});
  input.onchange = () => change(input.checked ? 'tell' : 'retract', fact);
  return element('label', {className: 'row'}, input, element('span', {className: 'fact'}, fact));
}

function switches(member) {
  return member.columns.every(column => 'value' in column)
    ? [toggle(member.text, member.stated.length > 0)]
    : [element('p', {className: 'hint fact'}, `any ${member.text}`), ...member.stated.map(fact => toggle(fact.text, true))];
}

/** Returns an input for each column of a member that is not fixed. */
function fields(member, values, label) {
  return member.columns.flatMap((column, index) => {
    if ('value' in column) {
      return [];
    }
    const input = element('input', {name: `${member.text} ${index}`, ariaLabel: member.text});
    if ('low' in column) {
      Object.assign(input, {type: 'range', min: column.low, max: column.high, step: column.whole ? 1 : 'any'});
    }
    input.value = values[index];
    const fact = () => written(member.predicate, values.with(index, /^".*"$/.test(input.value) || isNumber(input.value) ? input.value : JSON.stringify(input.value)));
    input.oninput = () => label.textContent = fact();
    input.onchange = () => change('tell', fact());
    return [input];
  });
}

const firstValues = member => member.columns.map(column => column.value ?? String(column.low ?? (column.numbers ? 0 : '""')));

function selector(members) {
  const present = members.find(member => member.stated.length > 0);
  const parts = [];
  if (members.length > 1 || !present) {
    const select = element('select', {className: 'fact', name: members[0].text, ariaLabel: members.map(member => member.text).join(' or ')},
      ...(present ? [] : [new Option('none', '')]),
      ...members.map((member, index) => new Option(member.text, index, false, member === present)));
    select.onchange = () => change('tell', written(members[select.value].predicate, firstValues(members[select.value])));
    parts.push(select);
  }
  if (present?.columns.some(column => !('value' in column))) {
    const label = element('span', {className: 'fact'}, present.stated[0].text);
    parts.push(...fields(present, present.stated[0].values, label), label);
  }
  return [element('div', {className: 'row'}, ...parts)];
}

export const refreshContext = coalesced(async () => {
  const {facts, envelope} = await json('GET', 'v1/context');
  const controls = $('controls');
  redraw(controls, String(envelope.length), () => envelope.length
    ? envelope.map(() => element('div', {}))
    : [element('p', {className: 'hint'}, 'The host declares nothing volatile, and no oneof.')]);
  envelope.forEach(({kind, patterns}, index) => redraw(controls.children[index], JSON.stringify(patterns),
    () => kind === 'volatile' ? patterns.flatMap(switches) : selector(patterns)));
  $('stated').textContent = facts.map(fact => `${fact}.\n`).join('');
});

$('tell').onsubmit = event => {
  event.preventDefault();
  change(event.submitter.value, $('fact').value);
};
$('clock').onsubmit = event => {
  event.preventDefault();
  send('POST', 'v1/clock', {advance: `${Math.round($('seconds').value * 1000)}ms`});
};
