// Says a fact in words, where it is one of a house.
import {isNumber, parseFact, unquoted, written} from '../house/notation.js';
import {labelOf, numberInWords, title, unitOf, words} from '../house/vocabulary.js';

/** Writes a constant without its quotes, or a number with the unit of a property. */
export const plain = (constant, property) => isNumber(constant) ? numberInWords(Number(constant), unitOf(property)) : unquoted(constant);

/** What a device of a house did, by its reading and then by the value. */
const DEEDS = {
  switched: {on: 'came on', off: 'went off'},
  contact: {open: 'was opened', shut: 'was shut'},
  occupancy: {motion: 'saw motion', still: 'saw no more motion'},
  moisture: {wet: 'got wet', dry: 'became dry'},
  presence: {home: 'came home', away: 'went away'},
  lock: {locked: 'was locked', unlocked: 'was unlocked'},
};

/** Says that a fact came to hold, or returns nothing if it is not one of a house. A first reading is no deed of its device. */
export function toldInWords(fact, isFirst) {
  const {predicate: name, constants: terms} = parseFact(fact);
  const [device, value, third] = terms.map(term => plain(term));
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
    return `${title(device)} ${isFirst ? `reported ${value}` : DEEDS[name][value]}`;
  }
  return unitOf(name) && isNumber(terms[1]) ? `${title(device)} reported ${labelOf(name).toLowerCase()} ${plain(terms[1], name)}` : undefined;
}

/** The entry of a device that joins, leaves or goes offline has all its facts, of which only the first is news. */
export function wholeDeviceInWords(told, retracted) {
  const say = (facts, name, deed) => {
    const found = facts.filter(fact => fact.startsWith(`${name}(`)).map(parseFact);
    return found.length === 1 && found[0].values.length === 1 && `${title(found[0].values[0])} ${deed}`;
  };
  return say(told, 'device', 'was added') || say(retracted, 'device', 'was removed') || say(told, 'offline', 'went offline');
}

export function retractedInWords(fact) {
  const {predicate: name, constants: terms} = parseFact(fact);
  const [device, property] = terms.map(term => plain(term));
  if (name === 'unknown' && terms.length === 2) {
    return `The ${words(property)} reading of ${words(device)} became known`;
  }
  if (terms.length > 1 && toldInWords(fact)) {
    return `The ${words(terms.length === 3 ? property : name)} reading of ${words(device)} stopped being ${plain(terms.at(-1), name)}`;
  }
  return name === 'offline' && terms.length === 1 ? `${title(device)} came back online` : undefined;
}

/** Says what an output asks for, as in "hall lamp on". Any output that is not one of a house stays as it is. */
export function wishInWords(fact) {
  const {predicate: name, constants: terms} = parseFact(fact);
  const [device, value] = terms.map(term => plain(term));
  const property = name.replace(/^set_/, '');
  if (terms.length === 2 && (name === 'power' || name === 'set_lock')) {
    return `${words(device)} ${value}`;
  }
  return terms.length === 2 && property !== name && unitOf(property) ? `the ${words(property)} of ${words(device)} at ${plain(terms[1], property)}` : fact;
}

/** Returns the pattern of a fact that ends in a number, such as `celsius(hall, _)`, and otherwise nothing. */
export function readingOf(fact) {
  const {predicate: name, constants: terms} = parseFact(fact);
  return terms.length && isNumber(terms.at(-1)) ? written(name, [...terms.slice(0, -1), '_']) : undefined;
}

/** Names what a pattern measures, as in "temperature of hall". */
export function readingInWords(pattern) {
  const {predicate: name, constants: terms} = parseFact(pattern);
  const [subject, property] = terms.filter(term => term !== '_').map(unquoted);
  if ((name === 'number' || name === 'text') && property) {
    return `${words(property)} of ${words(subject)}`;
  }
  return property ? pattern : subject ? `${words(name)} of ${words(subject)}` : words(name);
}
