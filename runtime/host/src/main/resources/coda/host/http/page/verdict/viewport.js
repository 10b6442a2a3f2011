// A window on a drawing, which pans and zooms by pointer, buttons and keys.
import Panzoom from '../lib/panzoom.js';
import {tags, useLayoutEffect, useRef} from '../shell/dom.js';
import {icon} from '../shell/icons.js';

const {button, div} = tags;

/** Labels are 12 pixels high, so at this scale they can still be read. */
const MIN_SCALE = 0.85;
const MAX_SCALE = 3;
const ZOOM_STEP = 1.25;
const KEY_STEP = 60;
const DIRECTIONS = {ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1]};

/** It keeps `focus` in view, which is a box in a drawing of some `size`. */
export function Viewport({label, size, focus, children}) {
  const frame = useRef();
  const panzoom = useRef();
  const latest = useRef();
  latest.current = {size, focus};

  const panFor = scale => {
    const {size, focus} = latest.current;
    return [
      offset(frame.current.clientWidth, size.width, focus.x, focus.width, scale),
      offset(frame.current.clientHeight, size.height, focus.y, focus.height, scale),
    ];
  };
  const centre = animate => panzoom.current.pan(...panFor(panzoom.current.getScale()), {animate: animate && !matchMedia('(prefers-reduced-motion)').matches});
  const zoom = factor => {
    const {x, y, width, height} = frame.current.getBoundingClientRect();
    panzoom.current.zoomToPoint(panzoom.current.getScale() * factor, {clientX: x + width / 2, clientY: y + height / 2});
  };

  useLayoutEffect(() => {
    const element = frame.current;
    const [startX, startY] = panFor(1);
    // The browser keeps vertical swipes of one finger, so that the page can be scrolled past the graph.
    panzoom.current = Panzoom(element.firstChild, {canvas: true, touchAction: 'pan-y', cursor: 'grab', minScale: MIN_SCALE, maxScale: MAX_SCALE, startX, startY});
    element.addEventListener('touchmove', event => event.touches.length > 1 && event.preventDefault(), {passive: false});
    element.addEventListener('wheel', event => (event.ctrlKey || event.metaKey) && panzoom.current.zoomWithWheel(event), {passive: false});
    const resizes = new ResizeObserver(() => centre(false));
    resizes.observe(element);
    return () => {
      resizes.disconnect();
      panzoom.current.destroy();
    };
  }, []);
  useLayoutEffect(() => void centre(true), [focus.x, focus.y, size.width, size.height]);

  const onKeyDown = event => {
    const direction = DIRECTIONS[event.key];
    const act = direction
      ? () => panzoom.current.pan(...direction.map(sign => sign * KEY_STEP / panzoom.current.getScale()), {relative: true})
      : {'+': () => zoom(ZOOM_STEP), '=': () => zoom(ZOOM_STEP), '-': () => zoom(1 / ZOOM_STEP), Home: () => centre(true)}[event.key];
    if (act && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      act();
    }
  };
  return div({class: 'viewport'},
    div({class: 'window', ref: frame, tabIndex: 0, role: 'group', 'aria-label': `${label}. Arrow keys move it, and plus and minus zoom.`, onKeyDown},
      div({class: 'sheet'}, children)),
    div({class: 'row tools'},
      button({type: 'button', 'aria-label': 'Zoom out', onClick: () => zoom(1 / ZOOM_STEP)}, '−'),
      button({type: 'button', 'aria-label': 'Zoom in', onClick: () => zoom(ZOOM_STEP)}, icon('plus')),
      button({type: 'button', onClick: () => centre(true)}, 'Recentre')));
}

/**
 * Returns the pan along one axis that centres a box, as far as that leaves no empty margin. A drawing that fits is centred whole.
 * Panzoom scales about the middle of the drawing, and then pans in the drawing's own units.
 */
function offset(window, drawing, start, length, scale) {
  const half = window / scale / 2;
  const wanted = Math.min(start + length / 2, start + half - 12);
  const middle = drawing <= 2 * half ? drawing / 2 : Math.max(half, Math.min(drawing - half, wanted));
  return (window - drawing) / 2 / scale + drawing / 2 - middle;
}
