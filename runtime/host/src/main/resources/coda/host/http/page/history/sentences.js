// Says an entry of the history in a plain sentence.
import {title as asTitle} from '../house/vocabulary.js';
import {count} from '../shell/parts.js';
import {plain, retractedInWords, toldInWords, wholeDeviceInWords, wishInWords} from './facts.js';

const SOURCES = {api: 'From the dashboard or the API', timer: 'On a timer', restart: 'At a restart of the host'};

/** For each kind: its icon, its tone, and what makes its title and its detail. The host's own line stands in for a missing title. */
const KINDS = {
  change: ['pulse', '', ofChange],
  event: ['bolt', '', ofEvent],
  time: ['clock', '', entry => [null, entry.app && `In ${entry.app}`]],
  handler: ['play', '', ofHandler],
  output: ['flag', 'accent', ofOutput],
  command: ['send', 'accent', ofCommand],
  deployment: ['shield', 'good', () => []],
  undeployment: ['cross', '', () => []],
  stop: ['cross', '', () => []],
  suspension: ['warning', 'wary', entry => [`${entry.app} was suspended`, entry.reason]],
  resumption: ['check', 'good', entry => [`${entry.app} was resumed`]],
  failure: ['warning', 'bad', entry => [`${entry.app} failed`, entry.reason]],
  restart: ['coda', '', () => ['The host started']],
};

/** Returns `{symbol, tone, title, detail}`. */
export function describe(entry) {
  const [symbol, tone, words] = KINDS[entry.kind] ?? ['clock', '', () => []];
  const [title, detail] = words({told: [], retracted: [], ...entry});
  return {symbol, tone: entry.kind === 'handler' && entry.reason ? 'bad' : tone, title: title ?? capitalised(entry.text), detail};
}

/** A first word that may be a user's name keeps its case. */
const capitalised = text => text.replace(/^(a|an|the) /, word => word[0].toUpperCase() + word.slice(1));

/** A new value replaces an old one, so what was retracted is news only if nothing was told. */
function ofChange({told, retracted, app, source}) {
  const whose = app ? ` in ${app}` : '';
  const whole = !app && wholeDeviceInWords(told, retracted);
  if (whole) {
    return [whole, SOURCES[source]];
  }
  const isFirst = retracted.some(fact => fact.startsWith('unknown('));
  const news = told.length
    ? told.map(fact => !app && toldInWords(fact, isFirst) || `${fact} became true${whose}`)
    : retracted.map(fact => !app && retractedInWords(fact) || `${fact} stopped being true${whose}`);
  const [title, detail] = news.length > 2 ? [`${count(news.length, 'fact')} changed at once`, `The first: ${news[0]}`] : news;
  return [title, [detail, SOURCES[source]].filter(Boolean).join(' · ')];
}

/** The host's line is the event's name, and then its fields in JSON. Long fields are cut short, and are then no longer JSON. */
function ofEvent({event, text, app, source}) {
  const written = text.slice(event.length).trim();
  const fields = parsedOrNull(written);
  if (/^(House\.)?Pressed$/.test(event) && fields?.device && fields.button) {
    return [`${asTitle(fields.device)} was pressed`, `Button: ${fields.button}`];
  }
  const detail = fields ? Object.entries(fields).map(([name, value]) => `${name}: ${typeof value === 'string' ? value : JSON.stringify(value)}`).join(', ') : written;
  return [source === 'app' ? `${app} sent ${event}` : `The event ${event} arrived`, detail];
}

function parsedOrNull(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** The host's line is the handler's head, as in `on cold(hall)` or `every 5m`. */
function ofHandler({app, text, reason}) {
  return [text.startsWith('on ') ? `${app} reacted to ${text.slice(3)}` : `${app} ran, as it does ${text}`, reason];
}

function ofOutput({told, retracted, app = 'An app'}) {
  return told.length ? [`${app} asked for ${wishInWords(told[0])}`] : retracted.length ? [`${app} stopped asking for ${wishInWords(retracted[0])}`] : [];
}

function ofCommand({device, property, value}) {
  if (!device || value === undefined) {
    return [];
  }
  const goal = property === 'switched' ? `switch ${plain(value)}` : `set ${property?.replaceAll('_', ' ') || 'itself'} to ${plain(value, property)}`;
  return [`${asTitle(device)} was told to ${goal}`];
}
