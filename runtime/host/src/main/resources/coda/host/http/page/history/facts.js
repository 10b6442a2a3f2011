// Takes the text of a fact apart, and says it in words where it is one of a house.

/** Returns `{name, terms}`. Each term is as it is written, with any quotes. */
export function parse(fact) {
  const [, name, inside = ''] = /^([^(]*)(?:\((.*)\))?$/s.exec(fact) ?? [fact, fact];
  return {name, terms: inside.match(/"(?:[^"\\]|\\.)*"|[^,\s]+/gs) ?? []};
}

const isNumber = term => /^-?\d/.test(term);

/** A term without its quotes, or a number without needless digits. */
export const plain = term => isNumber(term) ? numberInWords(Number(term)) : term.replace(/^"(.*)"$/s, '$1').replace(/\\(["\\])/g, '$1');

export const numberInWords = number => number.toLocaleString('en', Math.abs(number) < 1 ? {maximumSignificantDigits: 3} : {maximumFractionDigits: 2});

const UNITS = {temperature: '°', setpoint: '°', humidity: '%', charge: '%', brightness: '%', position: '%', fan_speed: '%', illuminance: ' lux', watts: ' W'};

export const unitOf = property => UNITS[property] ?? '';

const spaced = name => name.replaceAll('_', ' ');

/** What a device of a house did, by its reading and then by the value. */
const DEEDS = {
  switched: {on: 'came on', off: 'went off'},
  contact: {open: 'was opened', shut: 'was shut'},
  occupancy: {motion: 'saw motion', still: 'saw no more motion'},
  moisture: {wet: 'got wet', dry: 'became dry'},
  presence: {home: 'came home', away: 'went away'},
  lock: {locked: 'was locked', unlocked: 'was unlocked'},
};

/** Says that a fact came to hold, or returns nothing if it is not one of a house. */
export function toldInWords(fact) {
  const {name, terms} = parse(fact);
  const [device, value, third] = terms.map(plain);
  if (terms.length === 1 && name === 'offline') {
    return `${device} went offline`;
  }
  if (terms.length === 3 && (name === 'number' || name === 'text')) {
    return `${device} reported ${spaced(value)} ${third}`;
  }
  if (terms.length !== 2) {
    return undefined;
  }
  if (name === 'unknown') {
    return `The ${spaced(value)} reading of ${device} became unknown`;
  }
  if (Object.hasOwn(DEEDS, name) && Object.hasOwn(DEEDS[name], value)) {
    return `${device} ${DEEDS[name][value]}`;
  }
  return Object.hasOwn(UNITS, name) && isNumber(terms[1]) ? `${device} reported ${name === 'watts' ? '' : `${spaced(name)} `}${value}${UNITS[name]}` : undefined;
}

export function retractedInWords(fact) {
  const {name, terms} = parse(fact);
  return name === 'offline' && terms.length === 1 ? `${plain(terms[0])} came back online` : undefined;
}

/** Says what an output asks for, as in "hall_lamp on". Any output that is not one of a house stays as it is. */
export function wishInWords(fact) {
  const {name, terms} = parse(fact);
  const [device, value] = terms.map(plain);
  const property = name.replace(/^set_/, '');
  if (terms.length === 2 && (name === 'power' || name === 'set_lock')) {
    return `${device} ${value}`;
  }
  return terms.length === 2 && property !== name && Object.hasOwn(UNITS, property) ? `the ${spaced(property)} of ${device} at ${value}${UNITS[property]}` : fact;
}

/** Returns the pattern of a fact that ends in a number, such as `celsius(hall, _)`, and otherwise nothing. */
export function readingOf(fact) {
  const {name, terms} = parse(fact);
  return terms.length && isNumber(terms.at(-1)) ? `${name}(${[...terms.slice(0, -1), '_'].join(', ')})` : undefined;
}

/** Names what a pattern measures, as in "temperature of hall". */
export function readingInWords(pattern) {
  const {name, terms} = parse(pattern);
  const [subject, property] = terms.filter(term => term !== '_').map(plain);
  if ((name === 'number' || name === 'text') && property) {
    return `${spaced(property)} of ${subject}`;
  }
  return property ? pattern : subject ? `${spaced(name)} of ${subject}` : spaced(name);
}
