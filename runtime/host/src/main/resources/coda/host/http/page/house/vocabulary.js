// The facts of a house, in words and units. docs/house.md lists them.
import {isNumber} from './notation.js';

/** The readings that have names, with the most telling first. A `minor` one is left to its device's page. */
const READINGS = new Map(Object.entries({
  switched: {label: 'Power', output: 'power'},
  lock: {label: 'Lock', output: 'set_lock'},
  contact: {label: 'Contact'},
  occupancy: {label: 'Motion'},
  moisture: {label: 'Moisture'},
  presence: {label: 'Presence'},
  temperature: {label: 'Temperature', unit: '°C'},
  setpoint: {label: 'Set point', unit: '°C', output: 'set_setpoint', prefix: 'set to '},
  mode: {label: 'Mode', output: 'set_mode'},
  position: {label: 'Position', unit: '%', prefix: 'open ', output: 'set_position'},
  brightness: {label: 'Brightness', unit: '%', output: 'set_brightness'},
  fan_speed: {label: 'Fan speed', unit: '%', output: 'set_fan_speed'},
  humidity: {label: 'Humidity', unit: '%'},
  watts: {label: 'Power use', unit: 'W'},
  illuminance: {label: 'Light level', unit: 'lux'},
  charge: {label: 'Battery', unit: '%', minor: true, prefix: 'battery '},
}));

const ORDER = [...READINGS.keys()];
const SET_BY = new Map([...READINGS].filter(([, reading]) => reading.output).map(([name, reading]) => [reading.output, name]));

/** The predicates that say what there is, and where. */
export const LAYOUT = ['room', 'device', 'located', 'kind', 'enforced', 'default'];

/** The predicates that say how a device is, and what apps want of it. */
export const STATES = [...ORDER, ...SET_BY.keys(), 'number', 'text', 'set_number', 'set_text', 'unknown', 'offline'];

const NUMBERS = new Intl.NumberFormat('en', {maximumFractionDigits: 2});
const FRACTIONS = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});

export const words = name => name.replace(/[_/]+/g, ' ').trim() || name;
export const title = name => words(name).replace(/^./u, first => first.toUpperCase());
export const byName = new Intl.Collator('en', {numeric: true}).compare;

export const labelOf = property => READINGS.get(property)?.label ?? title(property);
export const unitOf = property => READINGS.get(property)?.unit;

export const numberInWords = (number, unit) => (Math.abs(number) < 1 ? FRACTIONS : NUMBERS).format(number) + (unit ? `\u00a0${unit}` : '');

/** Writes a value, as in `21.5 °C` or `Open`. */
export function inWords({constants, values}, unit) {
  return isNumber(constants.at(-1)) ? numberInWords(values.at(-1), unit) : title(values.at(-1));
}

/**
 * Says what a fact tells of the device in its first column, as `{property, role}`, or returns null.
 * The role is `reading`, `unknown` or `wanted`. `unnamed` marks a property that only its own system has a name for.
 */
export function meaningOf({predicate, values}) {
  if (values.length === 3 && /^(set_)?(number|text)$/.test(predicate)) {
    return {property: values[1], role: predicate.startsWith('set_') ? 'wanted' : 'reading', unnamed: true};
  }
  if (values.length !== 2) {
    return null;
  }
  if (predicate === 'unknown') {
    return {property: values[1], role: 'unknown', unnamed: !READINGS.has(values[1])};
  }
  if (SET_BY.has(predicate)) {
    return {property: SET_BY.get(predicate), role: 'wanted'};
  }
  return READINGS.has(predicate) ? {property: predicate, role: 'reading'} : null;
}

/** Returns how a property is shown: its `label`, `unit` and `rank`, and whether it is `minor`. */
export const styleOf = (property, unnamed) => unnamed
  ? {label: title(property), unnamed, minor: true, rank: ORDER.length, prefix: `${words(property)} `}
  : {...READINGS.get(property), rank: ORDER.indexOf(property)};
