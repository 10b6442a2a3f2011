// Lays out the states of a failing trace alone, from top to bottom, in the shape of the host's own drawings.
import {apply} from './timeline.js';
import {splitStep} from './words.js';

export const CHARACTER_WIDTH = 7.3;
export const LINE_HEIGHT = 16;
export const PADDING = 8;

const MARGIN = 12;
const GAP = 56;
const MAX_LINES = 12;
const MAX_CHARACTERS = 44;

/** A longer trace is drawn in parts of this many steps. */
export const STEPS_IN_A_PART = 100;

const shortened = text => text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS - 1)}…` : text;
const widthOf = lines => CHARACTER_WIDTH * Math.max(...lines.map(line => line.length));

/** Returns the drawing of one part. Its `walk` has a node for each step of that part. */
export function pathOf({trace, facts: first, changes}, part) {
  const moving = new Set(changes.flatMap(({gone, come}) => [...gone, ...come]));
  const from = part * STEPS_IN_A_PART;
  const to = Math.min(trace.length, from + STEPS_IN_A_PART - 1);
  const facts = changes.slice(0, from).reduce(apply, new Set(first.filter(fact => moving.has(fact))));
  const nodes = [];
  const labels = [];
  const add = (lines, label, failure = false) => {
    const above = nodes.at(-1);
    const y = above ? above.y + above.height + GAP : MARGIN;
    nodes.push({lines, failure, x: MARGIN, y, width: widthOf(lines) + 2 * PADDING, height: lines.length * LINE_HEIGHT + 2 * PADDING});
    labels.push(shortened(label));
  };
  add(linesOf(facts), '');
  const walk = Object.assign([], {[from]: 0});
  for (let step = from + 1; step <= to; step++) {
    const change = changes[step - 1];
    if (change && change.gone.length + change.come.length > 0) {
      add(linesOf(apply(facts, change)), splitStep(trace[step - 1]).text);
    }
    walk[step] = nodes.length - 1;
  }
  if (to === trace.length) {
    add(['failure'], 'it goes wrong', true);
  }
  const x = MARGIN + 24;
  const edges = nodes.slice(1).map((node, above) => ({
    from: above, to: above + 1, label: labels[above + 1], x: x + PADDING, y: node.y - (GAP + LINE_HEIGHT) / 2, points: [[x, node.y - GAP], [x, node.y]],
  }));
  const width = MARGIN + Math.max(...nodes.map(node => node.x + node.width), x + PADDING + widthOf(labels));
  return {nodes, edges, walk, width, height: nodes.at(-1).y + nodes.at(-1).height + MARGIN};
}

function linesOf(facts) {
  const all = [...facts].sort().map(shortened);
  const rest = all.length - MAX_LINES;
  return all.length === 0 ? ['no facts'] : rest > 1 ? [...all.slice(0, MAX_LINES), `… and ${rest} more`] : all;
}
