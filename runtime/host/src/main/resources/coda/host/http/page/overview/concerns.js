// Works out what needs attention, from the apps and the host's status.
import {title} from '../house/vocabulary.js';
import {groupBy} from '../shell/lists.js';
import {count} from '../shell/parts.js';
import {href} from '../shell/router.js';

const LINK_NAMES = {mqtt: 'MQTT broker', zigbee2mqtt: 'Zigbee2MQTT', 'home-assistant': 'Home Assistant', webhook: 'Webhook'};

export const linkName = link => LINK_NAMES[link.name] ?? link.name;

/** Each kind of concern, the gravest first, with its words for one and for many. */
const KINDS = {
  failed: ['app has failed', 'apps have failed'],
  link: ['link is not working', 'links are not working'],
  suspended: ['app is suspended', 'apps are suspended'],
  disobeys: ['device does not obey', 'devices do not obey'],
  unset: ['device cannot be set', 'devices cannot be set'],
  offline: ['device is offline', 'devices are offline'],
  warning: ['warning', 'warnings'],
};

/** Returns each concern as `{kind, tone, title, details, source, href}`, the gravest first. */
export function concernsOf(apps, status) {
  const order = Object.keys(KINDS);
  return [
    ...apps.filter(app => app.state !== 'running' && !app.stopped).map(ofApp),
    ...status.links.filter(link => link.state !== 'up').map(ofLink),
    ...[...groupBy(status.devices, problem => problem.device).values()].map(ofDevice),
    ...otherWarnings(status).map(ofWarning),
  ].sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
}

/** Counts concerns by kind: "1 app has failed, 2 devices are offline". A line breaks only between kinds. */
export const tally = concerns => [...groupBy(concerns, concern => concern.kind)]
  .map(([kind, all]) => count(all.length, ...KINDS[kind]).replaceAll(' ', '\u00a0')).join(', ');

const ofApp = app => ({
  kind: app.state,
  tone: app.state === 'failed' ? 'bad' : 'wary',
  title: `${app.name} ${app.state === 'failed' ? 'has failed' : 'is suspended'}`,
  details: [app.reason],
  href: href(['apps', app.name]),
});

const ofLink = link => ({
  kind: 'link',
  tone: 'bad',
  title: `${linkName(link)} ${link.state === 'down' ? 'cannot be reached' : 'lets no messages through'}`,
  details: [link.reason, link.address],
});

/** Takes all problems of one device. Being offline explains the others. */
function ofDevice(problems) {
  const {device, link} = problems[0];
  // A device of a mapping is known by a topic or a key, and has no page.
  const isOfAHouse = link !== 'mqtt';
  const has = kind => problems.some(each => each.problem === kind);
  const [kind, words] = has('offline') ? ['offline', 'is offline'] : has('disobeys') ? ['disobeys', 'does not obey'] : ['unset', 'cannot be set'];
  return {
    kind,
    tone: 'wary',
    title: `${isOfAHouse ? title(device) : device} ${words}`,
    details: problems.map(each => detailOf(each, kind)),
    href: isOfAHouse && href(['house', 'device', device]),
  };
}

const goalOf = ({property, wanted}) => property === 'switched' ? `It should be ${wanted}` : `Its ${property?.replaceAll('_', ' ')} should be ${wanted}`;

export const shortfallOf = problem => `${goalOf(problem)}, but it reports ${problem.reported ?? 'nothing'}.`;

function detailOf(each, kind) {
  if (each.problem === 'disobeys') {
    return shortfallOf(each);
  }
  return each.problem === 'offline' ? null : each.problem === 'blocked' && kind === 'offline' ? `${goalOf(each)}, and will be set when it returns.` : each.text;
}

/** The warnings repeat the problems of devices for the command line, and end by counting those past the first 100. */
function otherWarnings({devices, warnings}) {
  const shown = new Set(devices.map(problem => problem.text));
  return warnings.map(warning => warning.text.trimEnd())
    .filter(text => !shown.has(text) && !(devices.length > 100 && /^and [\d,]+ more such problems?$/.test(text)));
}

/** Several lines after the first are an excerpt, whose columns matter. */
function ofWarning(text) {
  const [first, ...rest] = text.split('\n');
  const [, place, headline] = /^(?:(?:(.*): )?warning: )?(.*?):?$/s.exec(first);
  return {kind: 'warning', tone: 'wary', title: headline, details: [place, rest.length === 1 && rest[0]], source: rest.length > 1 && rest.join('\n')};
}
