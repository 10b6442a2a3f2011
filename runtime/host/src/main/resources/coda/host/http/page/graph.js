// The chosen app's evolution graph, from the present context. It is shown as an image, in which nothing can run.
import {$, appPath, call, coalesced, element, redraw} from './api.js';

/** A graph with more contexts starts with only one predicate picked. */
const READABLE = 16;

const MAX_DRAWN = 200;
const image = $('graph').firstChild;
let picked = null;

const fetchGraph = (app, query) => call('GET', `${appPath(app)}/graph?${new URLSearchParams(query)}`);
const predicatesOf = response => (response.headers.get('Coda-Predicates') ?? '').split(',').filter(Boolean).map(decodeURIComponent);

function pick(predicate) {
  const input = element('input', {type: 'checkbox', name: `pick ${predicate}`, checked: picked.has(predicate)});
  input.onchange = () => {
    picked[input.checked ? 'add' : 'delete'](predicate);
    refreshGraph();
  };
  return element('label', {className: 'fact'}, input, predicate);
}

async function draw(app) {
  if (!picked) {
    const survey = await fetchGraph(app, {facts: ''});
    picked = new Set(predicatesOf(survey).slice(0, survey.headers.get('Coda-Contexts') > READABLE ? 1 : undefined));
  }
  const response = await fetchGraph(app, {format: 'svg', facts: [...picked].join(), max_nodes: MAX_DRAWN});
  const picture = await response.blob();
  if (app !== $('graph-app').value) {
    picked = null;
    return '';
  }
  const predicates = predicatesOf(response);
  redraw($('picks'), app + predicates, () => [element('legend', {}, 'Facts to show'), ...predicates.map(pick)]);
  $('picks').hidden = predicates.length === 0;
  URL.revokeObjectURL(image.src);
  Object.assign(image, {src: URL.createObjectURL(picture), alt: `The evolution graph of ${app}`});
  $('graph').hidden = false;
  return `Contexts in all: ${response.headers.get('Coda-Contexts')}. The present one is blue, and a way to a failure is red.`
    + (predicates.every(each => picked.has(each)) ? '' : ' Those that agree on the picked facts are drawn as one.');
}

export const refreshGraph = coalesced(async () => {
  const app = $('graph-app').value;
  $('picks').hidden ||= !app;
  $('graph').hidden ||= !app;
  $('graph-note').textContent = !app ? '' : await draw(app).catch(error => {
    $('graph').hidden = true;
    return `It cannot be drawn: ${error.problem?.detail ?? error.message}.`;
  });
}, 1000);

$('graph-app').onchange = () => {
  picked = null;
  $('graph-note').textContent = 'Drawing…';
  refreshGraph();
};
