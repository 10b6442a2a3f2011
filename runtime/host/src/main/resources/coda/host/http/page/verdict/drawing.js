// A laid-out graph as SVG. It takes its colours from the page.
import {classes, tags, useId} from '../shell/dom.js';
import {LINE_HEIGHT, PADDING} from './path.js';

const {defs, g, marker, path, polyline, rect, svg, text} = tags;

/** The kinds of edge. A later one is drawn over an earlier. */
const KINDS = ['aside', 'way', 'taken'];

/** An edge and its opposite share one line, so each label says which way it goes. */
const pointer = ({from, to, points}, {edges}) => from === to || !edges.some(other => other.from === to && other.to === from) ? ''
  : points.at(-1)[1] > points[0][1] ? '↓\u00a0' : '↑\u00a0';

const lines = (all, x, top) => all.map((line, index) => text({x, y: top + (index + 0.75) * LINE_HEIGHT}, line));

/** Returns the nodes that a walk goes through up to a step. Its last step also reaches the failure. */
export function visited({nodes, walk}, step, last) {
  const failure = nodes.findIndex(node => node.failure);
  return walk.length === 0 ? [0] : [...walk.slice(0, step + 1).filter(() => true), ...step === last ? [failure] : []];
}

/** `step` is how far the drawing's walk has come, of `last` steps. */
export function Drawing({drawing, step, last}) {
  const id = useId();
  const pairs = stops => new Set(stops.slice(1).map((to, index) => `${stops[index]} ${to}`));
  const sofar = visited(drawing, step, last);
  const [way, taken] = [pairs(visited(drawing, last, last)), pairs(sofar)];
  const kindOf = ({from, to}) => taken.has(`${from} ${to}`) ? 'taken' : way.has(`${from} ${to}`) ? 'way' : 'aside';
  const edges = kind => drawing.edges.filter(edge => kindOf(edge) === kind).map(edge => g({class: `edge ${kind}`},
    polyline({points: edge.points.join(' '), 'marker-end': `url(#${id}-${kind})`}), lines([pointer(edge, drawing) + edge.label], edge.x, edge.y)));
  const node = ({x, y, width, height, failure, lines: own}, index) => g(
    {class: classes('node', failure && 'fails', index === sofar.at(-1) && 'here', sofar.includes(index) && 'visited')},
    rect({x, y, width, height, rx: 8}), lines(own, x + PADDING, y + PADDING));
  const arrow = kind => marker({id: `${id}-${kind}`, class: kind, markerUnits: 'userSpaceOnUse', markerWidth: 9, markerHeight: 9, refX: 9, refY: 4.5, orient: 'auto'},
    path({d: 'M0 0 9 4.5 0 9z'}));
  return svg({class: 'drawing', width: drawing.width, height: drawing.height},
    defs({}, KINDS.map(arrow)), KINDS.map(edges), drawing.nodes.map(node));
}
