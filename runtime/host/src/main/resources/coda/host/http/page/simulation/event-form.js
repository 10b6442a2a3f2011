// Sends an event, by a form that is made from its declared fields. It works on a real host too.
import {json, mayChange} from '../shell/api.js';
import {readNumber} from '../house/notation.js';
import {h, tags, useState} from '../shell/dom.js';
import {useEvents, useLive} from '../shell/live.js';
import {Card, count, empty, loaded, message, useAction} from '../shell/parts.js';

const {button, div, fieldset, form, input, label, option, select, span} = tags;

const HINTS = {int: 'a whole number', float: 'a number', string: 'text', json: 'JSON'};

/** With an `app`, it offers only the events that the app handles, and is not shown if there are none. */
export function EventCard({app}) {
  const declared = useLive('v1/events', {on: ['state']});
  const handled = (declared.data?.events ?? []).filter(event => event.handled && (!app || event.app === app));
  if (app && (handled.length === 0 || !mayChange())) {
    return null;
  }
  return h(Card, {id: 'event', title: 'Send an event'}, loaded(declared, () => handled.length > 0
    ? h(EventChooser, {events: merged(handled)})
    : empty('No app here handles an event, such as the press of a doorbell.')));
}

/** Apps may declare one event with different fields. With the fields of all, it reaches them all. */
function merged(declarations) {
  return byName(declarations).sort((a, b) => a.name.localeCompare(b.name));
}

/** Joins the events, or the fields, that have one name. A field that one app requires is required. */
function byName(items) {
  const known = new Map();
  for (const item of items) {
    const before = known.get(item.name);
    const kept = before?.optional === false ? before : item;
    known.set(item.name, before?.fields && item.fields ? {...kept, fields: byName([...before.fields, ...item.fields])} : kept);
  }
  return [...known.values()];
}

/** Names the fields within records by their paths, such as `at.room`. Each of those has a control of its own. */
function leavesOf(fields, prefix = '', optional = false) {
  return fields.flatMap(field => field.fields
    ? leavesOf(field.fields, `${prefix}${field.name}.`, optional || field.optional)
    : [{...field, name: prefix + field.name, optional: optional || field.optional}]);
}

function EventChooser({events}) {
  const [name, setName] = useState();
  const event = events.find(each => each.name === name) ?? events[0];
  return div({class: 'stack tight'},
    label({class: 'field'}, 'Event',
      select({id: 'event-name', value: event.name, onChange: change => setName(change.target.value)}, events.map(each => option({value: each.name}, each.name)))),
    h(EventForm, {key: event.name, event}));
}

function EventForm({event}) {
  const [typed, setTyped] = useState(new Map());
  const [receipt, setReceipt] = useState('');
  const action = useAction();
  useEvents(kind => kind === 'connected' && setReceipt(''));
  const type = (field, text) => {
    setTyped(before => new Map(before).set(field.name, text));
    setReceipt('');
    action.error && action.clear();
  };
  const submit = submission => {
    submission.preventDefault();
    setReceipt('');
    action.run(async () => {
      const {apps} = await json('POST', `v1/events/${encodeURIComponent(event.name)}`, objectOf(event.fields, '', typed));
      setReceipt(apps > 0 ? `Sent to ${count(apps, 'app')}.` : 'Sent, but no app that runs has taken it.');
    });
  };
  return form({onSubmit: submit}, fieldset({class: 'stack tight', disabled: !mayChange()},
    div({class: 'fields'}, leavesOf(event.fields).map(field => controlFor(field, typed.get(field.name) ?? '', text => type(field, text)))),
    div({class: 'row'}, button({id: 'send-event', class: 'primary', 'aria-busy': action.busy}, `Send ${event.name}`), span({class: 'quiet', role: 'status'}, receipt)),
    message(action.error?.message)));
}

function controlFor(field, value, onType) {
  const choices = field.type === 'bool' ? ['true', 'false'] : field.choices;
  const common = {'data-field': field.name, value, onInput: event => onType(event.target.value)};
  return label({class: 'field'}, field.optional ? `${field.name} (optional)` : field.name, choices
    ? select(common, option({value: ''}, field.optional ? 'None' : 'Choose…'), choices.map(choice => option({value: choice}, choice)))
    : input({...common, placeholder: HINTS[field.type], autocomplete: 'off', autocapitalize: 'off', spellcheck: false}));
}

function objectOf(fields, prefix, typed) {
  return `{${fields.flatMap(field => memberOf(field, prefix, typed)).join(', ')}}`;
}

/** Returns a field as JSON, or nothing if it is left out. Numbers stay text, so that no digit of a long one is lost. */
function memberOf(field, prefix, typed) {
  const path = prefix + field.name;
  if (field.optional && leavesOf([field], prefix).every(leaf => !typed.get(leaf.name)?.trim())) {
    return [];
  }
  const value = field.fields ? objectOf(field.fields, `${path}.`, typed) : valueOf(field.type, typed.get(path) ?? '');
  if (!value) {
    throw new Error(HINTS[field.type] ? `The field ${path} takes ${HINTS[field.type]}.` : `Choose a value for ${path}.`);
  }
  return [`${JSON.stringify(field.name)}: ${value}`];
}

function valueOf(type, text) {
  switch (type) {
    case 'int':
      return /^-?\d+$/.test(readNumber(text) ?? '') && readNumber(text);
    case 'float':
      return readNumber(text);
    case 'string':
      return JSON.stringify(text);
    case 'choice':
      return text && JSON.stringify(text);
    default:
      return isJson(text) && text.trim();
  }
}

function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
