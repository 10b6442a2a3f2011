// The history is searched by whole names. So part of a name, or a room, offers the devices that it may mean.
import {json} from '../shell/api.js';
import {h, tags} from '../shell/dom.js';
import {useLive} from '../shell/live.js';
import {LongList} from '../shell/parts.js';

const {a, div, nav} = tags;

const rowsOf = async goal => (await json('POST', 'v1/query', {goal})).rows;

/** `addressOf` gives the place that searches for a name. A host with no devices gets no suggestions. */
export function Suggestions({text, addressOf}) {
  const {data: [devices, places] = [[], []]} = useLive('devices and their rooms', {load: () => Promise.all(['device(D)', 'located(D, R)'].map(rowsOf))});
  const words = text.toLowerCase().split(/\s+/);
  const rooms = new Map(places);
  const names = devices.map(([name]) => String(name));
  const meant = names.includes(text) ? [] : names.filter(name => words.every(word => `${name} ${rooms.get(name) ?? ''}`.toLowerCase().includes(word)));
  return meant.length > 0 && nav({id: 'suggestions', 'aria-label': 'Devices that match'},
    h(LongList, {key: text, items: meant, step: 6, show: name => a({class: 'button', href: addressOf(name)}, name), wrap: shown => div({class: 'row'}, shown)}));
}
