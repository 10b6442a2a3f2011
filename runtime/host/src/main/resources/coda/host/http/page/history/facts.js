// Takes the text of a fact apart, and says it in words where it is one of a house.
import {title, words} from '../house/vocabulary.js';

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
    return `${title(device)} went offline`;
  }
  if (terms.length === 3 && (name === 'number' || name === 'text')) {
    return `${title(device)} reported ${words(value)} ${third}`;
  }
  if (terms.length !== 2) {
    return undefined;
  }
  if (name === 'unknown') {
    return `The ${words(value)} reading of ${words(device)} became unknown`;
  }
  if (Object.hasOwn(DEEDS, name) && Object.hasOwn(DEEDS[name], value)) {
    return `${title(device)} ${DEEDS[name][value]}`;
  }
  return Object.hasOwn(UNITS, name) && isNumber(terms[1]) ? `${title(device)} reported ${name === 'watts' ? '' : `${words(name)} `}${value}${UNITS[name]}` : undefined;
}

export function retractedInWords(fact) {
  const {name, terms} = parse(fact);
  const [device, property] = terms.map(plain);
  if (name === 'unknown' && terms.length === 2) {
    return `The ${words(property)} reading of ${words(device)} became known`;
  }
  if (terms.length > 1 && toldInWords(fact)) {
    return `The ${words(terms.length === 3 ? property : name)} reading of ${words(device)} stopped being ${plain(terms.at(-1))}${unitOf(name)}`;
  }
  return name === 'offline' && terms.length === 1 ? `${title(device)} came back online` : undefined;
}

/** Says what an output asks for, as in "hall lamp on". Any output that is not one of a house stays as it is. */
export function wishInWords(fact) {
  const {name, terms} = parse(fact);
  const [device, value] = terms.map(plain);
  const property = name.replace(/^set_/, '');
  if (terms.length === 2 && (name === 'power' || name === 'set_lock')) {
    return `${words(device)} ${value}`;
  }
  return terms.length === 2 && property !== name && Object.hasOwn(UNITS, property) ? `the ${words(property)} of ${words(device)} at ${value}${UNITS[property]}` : fact;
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
    return `${words(property)} of ${words(subject)}`;
  }
  return property ? pattern : subject ? `${words(name)} of ${words(subject)}` : words(name);
}
