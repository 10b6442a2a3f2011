// Draws a series as steps, with uPlot. A value lasts until the next, and an unknown one leaves a gap.
import {tags, useEffect, useRef, useState} from '../shell/dom.js';
import {minuteOf, momentOf, secondOf, shortDateOf} from './times.js';

const {div} = tags;

const HEIGHT = 200;
const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const FONT = '12px system-ui, sans-serif';

/** `from`, `to` and `mark` are times in milliseconds. `inWords` words a value, and `label` the whole chart. */
export function Plot({label, ...series}) {
  const box = useRef();
  const plot = useRef();
  const latest = useRef();
  const [pointed, setPointed] = useState('');
  latest.current = layOut(series);
  useEffect(() => {
    let shown = true;
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    const recolour = () => plot.current?.redraw();
    const sizes = new ResizeObserver(([{contentRect}]) => plot.current?.setSize({width: contentRect.width, height: HEIGHT}));
    import('../lib/uplot.js').then(({default: uPlot}) => {
      if (shown) {
        plot.current = new uPlot(optionsOf(uPlot, box.current, latest, setPointed), latest.current.data, box.current);
        sizes.observe(box.current);
      }
    }, () => setPointed('The chart could not be loaded.'));
    scheme.addEventListener('change', recolour);
    return () => {
      shown = false;
      scheme.removeEventListener('change', recolour);
      sizes.disconnect();
      plot.current?.destroy();
    };
  }, []);
  useEffect(() => plot.current?.setData(latest.current.data), [series.points]);
  return div({class: 'plot', role: 'img', 'aria-label': label}, div({class: 'pointed small number'}, pointed), div({ref: box}));
}

/** Makes uPlot's columns. Words such as `on` and `off` each get a level. A history that is shorter than the range fills the width. */
function layOut({points, from, to, mark, inWords}) {
  // uPlot draws only as far as a known point, so each value is repeated where it becomes unknown.
  const known = points.slice(points.findIndex(point => point.value !== null))
    .flatMap((point, i, all) => point.value === null ? [{...point, value: all[i - 1].value}, point] : [point]);
  const values = [...known, known.at(-1)].map(point => point.value);
  const times = [...known.map(point => Math.max(from, Date.parse(point.time))), to];
  const words = values.some(value => typeof value === 'string') && [...new Set(values)].filter(value => value !== null).sort();
  const levels = words ? values.map(value => value === null ? null : words.indexOf(value)) : values;
  return {data: [times, levels], span: [Math.min(times[0], to - 10 * MINUTE), to], values, words, mark, inWords};
}

/** All that may change is read through a function, so that new data and a new colour scheme need no new plot. */
function optionsOf(uPlot, box, latest, setPointed) {
  const colour = name => () => getComputedStyle(box).getPropertyValue(`--${name}`);
  const axis = {stroke: colour('quiet'), font: FONT, ticks: {show: false}, grid: {stroke: colour('line'), width: 1}};
  const tickOf = step => step >= DAY ? shortDateOf : step >= MINUTE ? minuteOf : secondOf;
  const levelOf = level => latest.current.inWords(latest.current.words ? latest.current.words[level] ?? '' : level);
  return {
    width: box.clientWidth,
    height: HEIGHT,
    ms: 1,
    padding: [8, 16, 0, 0],
    legend: {show: false},
    cursor: {y: false, drag: {x: false}, points: {show: false}},
    scales: {
      x: {range: () => latest.current.span},
      y: {range: (_, low, high) => latest.current.words ? [-0.4, latest.current.words.length - 0.6] : low === high ? [low - 1, high + 1] : uPlot.rangeNum(low, high, 0.15, true)},
    },
    axes: [
      {...axis, size: 30, space: 56, grid: {show: false}, values: (_, ticks, __, ___, step) => ticks.map(tick => tickOf(step)(tick))},
      {...axis, filter: (_, ticks) => ticks.map(tick => latest.current.words && tick % 1 ? null : tick),
        values: (_, ticks) => ticks.map(tick => tick === null ? '' : levelOf(tick)),
        size: (_, labels) => 14 + 7 * Math.min(14, Math.max(2, ...(labels ?? []).map(text => text.length)))},
    ],
    series: [{}, {stroke: colour('accent'), width: 2, paths: uPlot.paths.stepped({align: 1, alignGaps: 1}), points: {show: false}}],
    hooks: {
      draw: [plot => latest.current.mark && drawMark(plot, latest.current.mark, colour('wary')())],
      setCursor: [plot => setPointed(underCursor(plot, latest.current))],
    },
  };
}

function underCursor(plot, {data: [times], values, inWords}) {
  const moment = plot.posToVal(plot.cursor.left, 'x');
  return plot.cursor.left >= 0 ? `${momentOf(moment)} · ${inWords(values[times.findLastIndex(time => time <= moment)] ?? null)}` : '';
}

function drawMark(plot, moment, colour) {
  const {ctx, bbox} = plot;
  const x = plot.valToPos(moment, 'x', true);
  ctx.save();
  Object.assign(ctx, {strokeStyle: colour, lineWidth: 1.5 * devicePixelRatio});
  ctx.setLineDash([4 * devicePixelRatio, 4 * devicePixelRatio]);
  ctx.beginPath();
  ctx.moveTo(x, bbox.top);
  ctx.lineTo(x, bbox.top + bbox.height);
  ctx.stroke();
  ctx.restore();
}
