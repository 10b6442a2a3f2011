// Words times and durations, and reads the durations that people type.

const UNITS = {d: 86_400_000, h: 3_600_000, min: 60_000, s: 1000, ms: 1};

const SPELLINGS = [[/^d(ays?)?$/, 'd'], [/^h(rs?|ours?)?$/, 'h'], [/^m(in(ute)?s?)?$/, 'min'], [/^s(ec(ond)?s?)?$/, 's'], [/^ms$/, 'ms']];

/** The host gives its times as its own clocks show them. Formatting that as UTC keeps the browser's zone out of it. */
const format = options => {
  const formatter = new Intl.DateTimeFormat('en-GB', {...options, timeZone: 'UTC'});
  return time => formatter.format(new Date(`${time.slice(0, 19)}Z`));
};

export const clockOf = format({timeStyle: 'medium'});
export const dayOf = format({weekday: 'short', day: 'numeric', month: 'short'});
export const dateOf = format({weekday: 'long', day: 'numeric', month: 'long', year: 'numeric'});

/** Such as `1 h 5 min`. */
export function spell(millis) {
  const parts = [];
  for (const [unit, size] of Object.entries(UNITS)) {
    if (millis >= size) {
      parts.push(`${Math.floor(millis / size)}\u00a0${unit}`);
      millis %= size;
    }
  }
  return parts.join(' ') || '0\u00a0s';
}

/** Reads `90s`, `1,5 h` or `2 hours 10 min` as milliseconds. It throws if the text is no duration. */
export function readDuration(typed) {
  const part = /\s*(\d*[.,]?\d+)\s*([a-z]+)\s*/g;
  const text = typed.toLowerCase();
  const millis = [...text.matchAll(part)]
    .map(([, number, unit]) => Number(number.replace(',', '.')) * UNITS[SPELLINGS.find(([spelling]) => spelling.test(unit))?.[1]])
    .reduce((sum, each) => sum + each, 0);
  if (text.replace(part, '') !== '' || !(millis >= 1)) {
    throw new Error('Write a length of time with its unit, such as 90 s, 20 min or 1 h 30 min.');
  }
  return Math.round(millis);
}

/** Writes milliseconds as the host reads them. It takes at most twelve digits before the point. */
export const written = millis => `${(millis / 1000).toFixed(3)}s`;
