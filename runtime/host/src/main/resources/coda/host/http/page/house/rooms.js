// The rooms, each with its devices and how they are.
import {Fragment, classes, h, tags, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {Card, Heading, LongList, badge, count, empty, searchBox} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {Controls} from './controls.js';
import {Facts} from './facts.js';
import {deviceOf, factsOfRoom, nameIn, publishersOf, summaryOf, wishOf} from './model.js';
import {whyLink} from './why.js';
import {byName, inWords, title} from './vocabulary.js';

const {a, div, li, p, span, ul} = tags;

const ROOMS_AT_FIRST = 24;
const ROWS_AT_FIRST = 12;

/** The readings that stand out, with their tones. */
const TONES = new Map(Object.entries({on: 'accent', motion: 'accent', home: 'accent', open: 'wary', unlocked: 'wary', wet: 'bad'}));

/** A host with no devices says things of its rooms directly, as in `motion(hall)`. */
const isPlain = (layout, room) => layout.devices === 0 && room.name !== undefined;

/** The search is kept in the address, so that Back returns to it. */
export function Rooms({facts, layout, searched = ''}) {
  const [search, setSearch] = useState(searched);
  const seek = text => {
    setSearch(text);
    history.replaceState(null, '', href(['house'], {search: text}));
  };
  const terms = search.toLowerCase().split(/\s+/).filter(Boolean);
  const rooms = terms.length ? layout.groups.flatMap(room => narrowed(facts, layout, room, terms)) : layout.groups;
  return h(Fragment, {},
    div({class: 'row'}, searchBox('Search rooms and devices', search, seek)),
    rooms.length === 0 && h(Card, {}, empty(`No room or device matches “${search.trim()}”.`)),
    h(LongList, {
      key: search, items: rooms, step: ROOMS_AT_FIRST, wrap: cards => div({id: 'rooms', class: 'grid'}, cards),
      show: room => h(Card, {
        key: room.name ?? ` ${room.label}`, class: 'room',
        title: room.name === undefined ? room.label : a({href: href(['house'], {room: room.name})}, room.label, icon('next')),
      }, contents(facts, layout, room)),
    }));
}

/** Returns a room with only the devices that match each term, or nothing if none does. */
function narrowed(facts, layout, room, terms) {
  const matches = (...texts) => {
    const all = [room.name, room.label, ...texts].join(' ').toLowerCase();
    return terms.every(term => all.includes(term));
  };
  if (isPlain(layout, room)) {
    return matches(...factsOfRoom(facts, room.name).flatMap(({fact, label}) => [fact.text, label])) ? [room] : [];
  }
  const devices = room.devices.filter(name => {
    const device = deviceOf(facts, name);
    const kinds = device.kinds.map(title);
    return matches(name, title(name), ...kinds, stateOf(device), ...device.properties.filter(each => !each.minor).map(each => each.label), ...wishesOf(device));
  });
  return devices.length > 0 || matches() ? [{...room, devices}] : [];
}

export function RoomPage({facts, layout, name}) {
  const room = layout.rooms.find(each => each.name === name);
  return h(Fragment, {},
    h(Heading, {title: title(name), detail: room?.devices.length > 0 && count(room.devices.length, 'device'), back: {href: href(['house']), label: 'House'}},
      room && a({class: 'button', href: href(['history'], {about: name})}, icon('clock'), 'History')),
    room
      ? [
        h(Card, {class: 'room'}, contents(facts, layout, room)),
        h(Controls, {about: name, title: 'Controls'}),
        isPlain(layout, room) && h(Facts, {about: name}),
      ]
      : h(Card, {}, empty('The host knows no such room.')));
}

function contents(facts, layout, room) {
  const [items, show] = isPlain(layout, room)
    ? [factsOfRoom(facts, room.name), factRow]
    : [[...room.devices].sort((x, y) => byName(nameIn(room.name, x), nameIn(room.name, y))), name => deviceRow(deviceOf(facts, name), room.name)];
  return items.length === 0
    ? p({class: 'quiet small'}, isPlain(layout, room) ? 'Nothing is known of this room.' : 'No device is in this room.')
    : h(LongList, {items, show, step: ROWS_AT_FIRST, wrap: rows => ul({class: 'rows'}, rows)});
}

const wishesOf = device => device.properties.filter(property => property.wanted).map(wishOf);

function stateOf(device) {
  return device.offline ? 'offline' : summaryOf(device) || (device.properties.some(property => property.unknown) ? 'Unknown' : '');
}

/** A device that reports nothing shows what is wanted of it instead. */
function deviceRow(device, room) {
  const [first] = device.properties;
  const isSilent = first && !stateOf(device) && device.properties.every(property => property.wanted);
  const state = isSilent ? device.properties.map(({wanted, unit}) => inWords(wanted, unit)).join(' · ') : stateOf(device);
  const note = isSilent ? `wanted by ${publishersOf(first.wanted)}` : wishesOf(device).join(', ');
  const tone = state === 'Unknown' ? 'quiet' : TONES.get((isSilent ? first.wanted : first?.reading)?.values[1]);
  return li({key: device.name}, a({class: 'item device', href: href(['house', 'device', device.name])},
    div({class: 'grow'}, nameIn(room, device.name), note && p({class: 'quiet small'}, note)),
    device.offline ? badge(state, 'bad') : span({class: classes('state number', tone)}, state)));
}

function factRow({fact, label, value}) {
  return li({key: fact.text, class: 'item'},
    div({class: 'grow'}, label, fact.apps && p({class: 'quiet small'}, `wanted by ${publishersOf(fact)}`)),
    span({class: 'state number'}, value),
    fact.apps && whyLink(fact.text));
}
