// Words the times of the history, in the browser's time zone or in that of a simulation.
import {session} from '../shell/api.js';
import {tags} from '../shell/dom.js';

const {time} = tags;

const format = options => {
  let formatter;
  return moment => (formatter ??= new Intl.DateTimeFormat('en-GB', {...options, timeZone: session.zone})).format(new Date(moment));
};

export const minuteOf = format({hour: '2-digit', minute: '2-digit'});
export const secondOf = format({timeStyle: 'medium'});
export const shortDateOf = format({day: 'numeric', month: 'short'});
export const dateOf = format({weekday: 'long', day: 'numeric', month: 'long', year: 'numeric'});

export const momentOf = moment => `${shortDateOf(moment)}, ${secondOf(moment)}`;

const isSameDay = (a, b) => dateOf(a) === dateOf(b);

/** Reads a date and a time with no zone as the moment at which the clocks of this zone show it. */
export function momentAt(local) {
  const offsetAt = moment => Date.parse(`${new Date(moment).toLocaleString('sv', {timeZone: session.zone}).replace(' ', 'T')}Z`) - moment;
  const asUtc = Date.parse(`${local}Z`);
  return asUtc && asUtc - offsetAt(asUtc - offsetAt(asUtc) || asUtc);
}

/** `now` is the host's time, which in a simulation is not the browser's. */
export function dayOf(moment, now) {
  const yesterday = new Date(now);
  yesterday.setDate(yesterday.getDate() - 1);
  return isSameDay(moment, now) ? 'Today' : isSameDay(moment, yesterday) ? 'Yesterday' : dateOf(moment);
}

/** Shows a time of day, with its date unless that is the date of `reference`. */
export const stamp = (moment, reference = moment) =>
  time({class: 'quiet small', dateTime: moment}, isSameDay(moment, reference) ? secondOf(moment) : momentOf(moment));
