// Line icons on a grid of 24 by 24. Each is one SVG path.
import {tags} from './dom.js';

const {svg, path} = tags;

const circle = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const PATHS = {
  coda: 'M6.5 12a5.5 7 0 1 0 11 0a5.5 7 0 1 0-11 0M12 2v20M2 12h20',
  bolt: 'M13 3 5 13.5h6L10.5 21 19 10.5h-6z',
  flag: 'M6 21V4h12l-3 4.5 3 4.5H6',
  send: 'M20.5 3.5 3.5 10.5l7 3 3 7zM10.5 13.5l4-4',
  pulse: 'M3 12h4l3-7 4 14 3-7h4',
  house: 'M3 11.5 12 4l9 7.5M5.5 10v10h13V10M10 20v-5.5h4V20',
  clock: `${circle(12, 12, 9)}M12 7v5l3.5 2`,
  apps: 'M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z',
  play: 'M7 4.5v15l12-7.5z',
  skip: 'M6 5.5v13l9-6.5zM18.5 5.5v13',
  undo: 'M8.5 5 4 9.5 8.5 14M4 9.5h10.5a5 5 0 0 1 0 10H10',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  shield: 'M12 3 4.5 6v6c0 4.5 3 7.5 7.5 9 4.5-1.5 7.5-4.5 7.5-9V6zM8.5 12l2.5 2.5 4.5-5',
  warning: 'M12 4 2.5 20h19zM12 10v4.5M12 17.3v.2',
  cross: 'm6 6 12 12M18 6 6 18',
  search: `${circle(10.5, 10.5, 6.5)}m11.5 5 5 5`,
  back: 'm14.5 5-7 7 7 7',
  next: 'm9.5 5 7 7-7 7',
  plus: 'M12 5v14M5 12h14',
  leave: 'M10 4H5v16h5M10 12h10m-4-4 4 4-4 4',
};

/** An icon is decoration, so words must stand beside it, or label its button. */
export const icon = name => svg({class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': true}, path({d: PATHS[name]}));
