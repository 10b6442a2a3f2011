// The House screen: the rooms and devices where the host knows them, the controls of its envelope, and all facts.
import {Fragment, h, tags} from '../shell/dom.js';
import {useLive} from '../shell/live.js';
import {Heading, count, loaded, message, tabs} from '../shell/parts.js';
import {go, href} from '../shell/router.js';
import {Controls} from './controls.js';
import {DevicePage} from './device.js';
import {Facts} from './facts.js';
import {useMirror} from './mirror.js';
import {layoutOf} from './model.js';
import {RoomPage, Rooms} from './rooms.js';

const {label, option, select} = tags;

const NO_CONTROLS = 'There is nothing to control. A control appears for each oneof and each volatile fact in the host’s files.';

export function HouseScreen({path: [tab, device], parameters}) {
  const mirror = useMirror();
  if (mirror.error && !mirror.data) {
    // The facts stay within reach, since a change of them may be the cure.
    return h(WholeHouse, {layout: {rooms: [], groups: []}, tab, parameters, complaint: mirror.error.message});
  }
  return loaded(mirror, facts => {
    if (tab === 'device' && device !== undefined) {
      return h(DevicePage, {key: device, facts, name: device});
    }
    const layout = layoutOf(facts);
    return parameters.room === undefined
      ? h(WholeHouse, {facts, layout, tab, parameters})
      : h(RoomPage, {key: parameters.room, facts, layout, name: parameters.room});
  });
}

function WholeHouse({facts, layout, tab, parameters, complaint}) {
  const all = [
    layout.groups.length > 0 && {name: 'rooms', label: 'Rooms', view: () => h(Rooms, {facts, layout, searched: parameters.search})},
    {name: 'controls', label: 'Controls', view: () => h(Controls, {none: NO_CONTROLS})},
    {name: 'facts', label: 'Facts', view: () => h(AnyFacts, {app: parameters.app})},
  ].filter(Boolean);
  const current = all.find(each => each.name === tab) ?? all[0];
  const [rooms, devices] = [layout.rooms.length, layout.devices];
  return h(Fragment, {},
    h(Heading, {title: 'House', detail: [rooms > 0 && count(rooms, 'room'), devices > 0 && count(devices, 'device')].filter(Boolean).join(', ')}),
    message(complaint),
    tabs('Parts of the house', all.map(each => ({label: each.label, href: href(['house', each.name]), current: each === current}))),
    current.view());
}

/** The facts of the host, or of the app that is chosen. */
function AnyFacts({app = ''}) {
  const {data} = useLive('v1/apps', {on: ['state']});
  const names = new Set([...data?.map(each => each.name) ?? [], ...(app ? [app] : [])]);
  return h(Fragment, {},
    names.size > 0 && label({class: 'choice'}, 'Whose facts',
      select({id: 'whose', value: app, onChange: event => go(href(['house', 'facts'], {app: event.target.value}), {replace: true})},
        option({value: ''}, 'The host'), [...names].map(name => option({key: name, value: name}, name)))),
    h(Facts, {app}));
}
