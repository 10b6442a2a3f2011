// Finds the rooms and devices in the facts.
import {byName, inWords, meaningOf, styleOf, title, words} from './vocabulary.js';

const distinct = names => [...new Set(names)].sort(byName);

/**
 * Returns `{rooms, hasDevices}`. A room is `{name, devices}`, with the names of its devices.
 * The devices that have no room come last, in one whose name is null.
 */
export function layoutOf(facts) {
  const located = facts.of('located', 2).map(fact => fact.values);
  const rooms = new Map(distinct([...facts.of('room', 1).map(fact => fact.values[0]), ...located.map(([, room]) => room)]).map(name => [name, []]));
  located.forEach(([device, room]) => rooms.get(room).push(device));
  const placed = new Set(located.map(([device]) => device));
  // People have a presence, and need not be listed as devices. Without readings, `device(screen)` is a plain host's own fact.
  const loose = distinct([...facts.of('device', 1), ...facts.of('presence', 2)].map(fact => fact.values[0]))
    .filter(name => !placed.has(name) && (placed.size > 0 || facts.about(name).some(meaningOf)));
  if (loose.length > 0) {
    rooms.set(null, loose);
  }
  return {rooms: [...rooms].map(([name, devices]) => ({name, devices})), hasDevices: placed.size + loose.length > 0};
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

/** Says what apps want of a property, as in `lights wants on`. */
export function wishOf({wanted, unit}) {
  const apps = wanted.apps?.length ? wanted.apps : ['an app'];
  return `${apps.join(' and ')} ${apps.length > 1 ? 'want' : 'wants'} ${inWords(wanted, unit).replace(/^./, first => first.toLowerCase())}`;
}

/** Returns the facts about a room of a plain host, each with a `label` and a `value` in words. */
export function factsOfRoom(facts, room) {
  return facts.about(room).filter(fact => fact.predicate !== 'room').map(fact => {
    const rest = fact.values.map((value, i) => ({values: [value], constants: [fact.constants[i]]})).filter(({values}) => values[0] !== room);
    return {fact, label: title(fact.predicate), value: rest.map(part => inWords(part)).join(', ') || 'Yes'};
  }).sort((a, b) => byName(a.fact.text, b.fact.text));
}
