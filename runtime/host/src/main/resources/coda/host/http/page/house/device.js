// One device: its readings, what apps want of it, a chart, and what happened to it lately.
import {Chart} from '../history/chart.js';
import {Recent} from '../history/recent.js';
import {shortfallOf} from '../overview/concerns.js';
import {mayChange} from '../shell/api.js';
import {Fragment, classes, h, tags, useState} from '../shell/dom.js';
import {useLive} from '../shell/live.js';
import {Card, Heading, empty, message} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {Controls} from './controls.js';
import {deviceOf, publishersOf} from './model.js';
import {written} from './notation.js';
import {inWords, labelOf, title, words} from './vocabulary.js';
import {whyLink} from './why.js';

const {details, div, li, option, p, select, span, summary, ul} = tags;

const STATUS_MILLIS = 5000;

export function DevicePage({facts, name}) {
  const device = deviceOf(facts, name);
  const [room] = device.rooms;
  const heading = h(Heading, {
    title: title(name),
    detail: title(device.kinds.map(words).join(', ')),
    back: room === undefined ? {href: href(['house']), label: 'House'} : {href: href(['house'], {room}), label: title(room)},
  });
  return h(Fragment, {}, heading, !device.exists ? h(Card, {}, empty('The host knows no such device. It may have left, or been renamed.')) : [
    device.offline && message('This device is offline, so its readings are unknown.'),
    h(Disobedience, {name}),
    div({class: 'halves'},
      div({class: 'stack'}, h(Wishes, {device}), h(Readings, {device}), h(Charts, {device})),
      h(Card, {title: 'Recent activity'}, h(Recent, {about: name}))),
    mayChange() && h(Overrides, {name}),
  ]);
}

function Disobedience({name}) {
  const {data} = useLive('v1/status', {everyMillis: STATUS_MILLIS});
  return data?.devices.filter(({device, problem}) => device === name && problem !== 'offline')
    .map(problem => message(problem.problem === 'disobeys' ? `This device does not obey. ${shortfallOf(problem)}` : problem.text, 'wary'));
}

function Wishes({device}) {
  const wanted = device.properties.filter(property => property.wanted);
  const habits = [
    ...device.defaults.map(fact => `With no app, its ${labelOf(fact.values[1]).toLowerCase()} is ${inWords(fact).toLowerCase()}.`),
    ...(device.enforced ? ['A change by hand is undone.'] : []),
  ];
  return (wanted.length > 0 || habits.length > 0) && h(Card, {id: 'wishes', title: 'What apps want'},
    ul({class: 'rows'}, wanted.map(property => li({key: property.name, class: 'item'},
      div({class: 'grow'}, property.label, p({class: 'quiet small'}, `wanted by ${publishersOf(property.wanted)}`)),
      span({class: 'state number'}, inWords(property.wanted, property.unit)),
      whyLink(property.wanted.text)))),
    habits.length > 0 && p({class: 'quiet small'}, habits.join(' ')));
}

/** Devices have many settings that they never report. */
const isWorthShowing = property => property.reading || (property.unknown && !property.unnamed);

function Readings({device}) {
  const reported = device.properties.filter(isWorthShowing);
  const silent = device.properties.filter(property => property.unknown && property.unnamed);
  return h(Card, {id: 'readings', title: 'Readings'},
    reported.length + silent.length === 0 && p({class: 'quiet'}, 'This device reports nothing.'),
    ul({class: 'rows'}, reported.map(({name, label, unit, reading, unknown}) => li({key: name, class: 'item'},
      span({class: 'grow'}, label),
      span({class: classes('state number', !reading && 'quiet')}, reading ? inWords(reading, unit) : 'Unknown'),
      whyLink((reading ?? unknown).text)))),
    silent.length > 0 && p({class: 'quiet small'}, `No value for: ${silent.map(property => words(property.name)).join(', ')}.`));
}

/** Returns the pattern of a property's readings, as in `temperature(hall_thermometer, _)`, or else of what is wanted. */
function patternOf({name, reading, unknown, wanted}) {
  const known = reading ?? wanted;
  return unknown ? written(name, [unknown.constants[0], '_']) : written(known.predicate, [...known.constants.slice(0, -1), '_']);
}

function Charts({device}) {
  const [chosen, choose] = useState();
  const charted = device.properties.filter(property => isWorthShowing(property) || !property.unknown);
  const shown = charted.find(property => property.name === chosen) ?? charted[0];
  const picker = charted.length > 1 && select({'aria-label': 'The reading to chart', value: shown.name, onChange: event => choose(event.target.value)},
    charted.map(({name, label}) => option({key: name, value: name}, label)));
  return shown && h(Card, {id: 'chart', title: picker ? 'Over time' : `${shown.label}${isWorthShowing(shown) ? '' : ' wanted'} over time`, actions: picker},
    h(Chart, {key: shown.name, pattern: patternOf(shown)}));
}

/** These controls are folded away, since they are easily taken for the device's own. */
function Overrides({name}) {
  const [isOpen, setOpen] = useState(false);
  return details({id: 'overrides', onToggle: event => setOpen(event.target.open)},
    summary({}, 'Override a reading'),
    isOpen && h(Controls, {about: name, none: 'This device has no reading that can be overridden.'}));
}
