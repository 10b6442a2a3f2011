// The place on the page is in the address's fragment, as in `#/apps/heating?tab=source`. So Back and bookmarks work.
import {withParameters} from './api.js';
import {useEffect, useState} from './dom.js';

/** Returns the address of a place: `href(['apps', name], {tab: 'source'})`. */
export const href = (path, parameters = {}) => withParameters(`#/${path.map(encodeURIComponent).join('/')}`, parameters);

/** Goes to a place. With `replace`, Back skips the present one, as it should while a search is typed. */
export function go(address, {replace = false} = {}) {
  replace ? location.replace(address) : location.assign(address);
}

/** Returns the present place, as `{path, parameters}`. */
export function usePlace() {
  const [place, setPlace] = useState(read);
  useEffect(() => {
    const update = () => setPlace(read());
    addEventListener('hashchange', update);
    update();
    return () => removeEventListener('hashchange', update);
  }, []);
  return place;
}

function read() {
  const [path, query] = location.hash.replace(/^#\/?/, '').split(/\?(.*)/s);
  try {
    return {path: path.split('/').filter(Boolean).map(decodeURIComponent), parameters: Object.fromEntries(new URLSearchParams(query))};
  } catch {
    return {path: [], parameters: {}};
  }
}
