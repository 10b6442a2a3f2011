// A laid-out graph as SVG. It takes its colours from the page.
import {classes, tags, useId} from '../shell/dom.js';
import {LINE_HEIGHT, PADDING} from './path.js';

const {defs, g, marker, path, polyline, rect, svg, text} = tags;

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
  const edge = ({from, to, label, x, y, points}) => {
    const kind = taken.has(`${from} ${to}`) ? 'taken' : way.has(`${from} ${to}`) ? 'way' : 'aside';
    return g({class: `edge ${kind}`}, polyline({points: points.join(' '), 'marker-end': `url(#${id}-${kind})`}), lines([label], x, y));
  };
  const node = ({x, y, width, height, failure, lines: own}, index) => g(
    {class: classes('node', failure && 'fails', index === sofar.at(-1) && 'here', sofar.includes(index) && 'visited')},
    rect({x, y, width, height, rx: 8}), lines(own, x + PADDING, y + PADDING));
  const arrow = kind => marker({id: `${id}-${kind}`, class: kind, markerUnits: 'userSpaceOnUse', markerWidth: 9, markerHeight: 9, refX: 9, refY: 4.5, orient: 'auto'},
    path({d: 'M0 0 9 4.5 0 9z'}));
  return svg({class: 'drawing', width: drawing.width, height: drawing.height},
    defs({}, ['aside', 'way', 'taken'].map(arrow)), drawing.edges.map(edge), drawing.nodes.map(node));
}
