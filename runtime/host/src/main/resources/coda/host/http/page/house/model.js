// Finds the rooms and devices in the facts.
import {byName, inWords, meaningOf, styleOf, title, words} from './vocabulary.js';

const distinct = names => [...new Set(names)].sort(byName);

/**
 * Returns the `rooms`, and how many `devices` there are. A room is `{name, label, devices}`, with the names of its devices.
 * `groups` has the people before the rooms, and the devices that are in no room after them. Those two have no name.
 */
export function layoutOf(facts) {
  const firsts = (predicate, arity) => facts.of(predicate, arity).map(fact => fact.values[0]);
  const located = facts.of('located', 2).map(fact => fact.values);
  const byRoom = new Map(distinct([...firsts('room', 1), ...located.map(([, room]) => room)]).map(name => [name, []]));
  located.forEach(([device, room]) => byRoom.get(room).push(device));
  const rooms = [...byRoom].map(([name, devices]) => ({name, label: title(name), devices}));

  const placed = new Set(firsts('located', 2));
  const people = distinct(firsts('presence', 2)).filter(name => !placed.has(name) && !byRoom.has(name));
  // With no place and no reading, `device(screen)` is a fact of a plain host.
  const loose = distinct(firsts('device', 1))
    .filter(name => !placed.has(name) && !people.includes(name) && (placed.size > 0 || facts.about(name).some(meaningOf)));
  const group = (label, devices) => devices.length > 0 ? [{label, devices}] : [];
  return {rooms, groups: [...group('People', people), ...rooms, ...group('In no room', loose)], devices: placed.size + loose.length};
}

/** Returns all that is known of a device. Each property has its style, and the facts that are its `reading`, `unknown` and `wanted`. */
export function deviceOf(facts, name) {
  const own = facts.about(name).filter(fact => fact.values[0] === name);
  const said = (predicate, arity) => own.filter(fact => fact.predicate === predicate && fact.values.length === arity);
  const properties = new Map();
  for (const fact of own) {
    const {property, role, unnamed} = meaningOf(fact) ?? {};
    if (role) {
      properties.set(property, {name: property, ...styleOf(property, unnamed), ...properties.get(property), [role]: fact});
    }
  }
  return {
    name,
    exists: own.length > 0,
    kinds: distinct(said('kind', 2).map(fact => fact.values[1])),
    rooms: distinct(said('located', 2).map(fact => fact.values[1])),
    offline: said('offline', 1)[0],
    enforced: said('enforced', 1).length > 0,
    defaults: said('default', 3),
    properties: [...properties.values()].sort((a, b) => a.rank - b.rank || byName(a.name, b.name)),
  };
}

/** In the hall, `hall_lamp` and `hall/lamp` are called "Lamp". */
export function nameIn(room, device) {
  const [full, prefix] = [words(device), `${words(room ?? '')} `];
  return title(full.toLowerCase().startsWith(prefix.toLowerCase()) ? full.slice(prefix.length) : full);
}

/** Returns a device's main readings in words. A lamp that is off has no brightness to speak of. */
export function summaryOf({properties}) {
  const known = properties.filter(property => property.reading);
  const isOff = known.some(({name, reading}) => name === 'switched' && reading.values[1] === 'off');
  const main = known.filter(({name, minor}) => !minor && !(isOff && ['brightness', 'fan_speed', 'watts'].includes(name)));
  const shown = main.length > 0 || properties.some(property => !property.minor) ? main : known.slice(0, 1);
  return shown.map(({prefix = '', reading, unit}) => prefix + inWords(reading, unit)).join(' · ').replace(/^./, first => first.toUpperCase());
}

export const publishersOf = output => output.apps?.join(' and ') || 'an app';

/** Says what apps want of a property, as in `lights wants on`. */
export function wishOf({wanted, unit}) {
  return `${publishersOf(wanted)} ${wanted.apps?.length > 1 ? 'want' : 'wants'} ${inWords(wanted, unit).replace(/^./, first => first.toLowerCase())}`;
}

/** Returns the facts about a room of a plain host, each with a `label` and a `value` in words. */
export function factsOfRoom(facts, room) {
  return facts.about(room).filter(fact => fact.predicate !== 'room').map(fact => {
    const rest = fact.values.map((value, i) => ({values: [value], constants: [fact.constants[i]]})).filter(({values}) => values[0] !== room);
    return {fact, label: title(fact.predicate), value: rest.map(part => inWords(part)).join(', ') || 'Yes'};
  }).sort((a, b) => byName(a.fact.text, b.fact.text));
}
