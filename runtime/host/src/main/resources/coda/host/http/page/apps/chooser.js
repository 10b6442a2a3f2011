// The ways to hand the page some files: by a chooser, or by a drop. Each gives `onFiles` a list of `{path, file}`.
import {mayChange} from '../shell/api.js';
import {classes, tags, useEffect, useRef, useState} from '../shell/dom.js';
import {message} from '../shell/parts.js';

const {button, div, input, span} = tags;

/** Such as `.git`, and the `._lamp.coda` that macOS leaves. */
const isHidden = name => name.startsWith('.');

/** A button that opens the system's chooser, for files or for a `folder`. */
export function Chooser({id, folder, onFiles, children}) {
  const field = useRef();
  const onChange = ({target}) => {
    const files = [...target.files].map(file => ({path: file.webkitRelativePath || file.name, file}));
    // Or to choose the same file again would be no change.
    target.value = '';
    files.length > 0 && onFiles(files.filter(({path}) => !path.split('/').slice(1).some(isHidden)));
  };
  return span({},
    button({type: 'button', onClick: () => field.current.click()}, children),
    input({id, ref: field, type: 'file', hidden: true, multiple: true, webkitdirectory: folder, onChange}));
}

/** While this is shown, files and folders may be dropped anywhere on the page. */
export function DropZone({onFiles, children}) {
  const [isOver, setOver] = useState(false);
  const [complaint, setComplaint] = useState('');
  const latest = useRef();
  latest.current = onFiles;
  useEffect(() => {
    const listening = new AbortController();
    const on = (kind, act) => addEventListener(kind, event => {
      if (event.dataTransfer?.types.includes('Files')) {
        event.preventDefault();
        mayChange() && act(event);
      }
    }, {signal: listening.signal});
    on('dragover', () => setOver(true));
    on('dragleave', event => event.relatedTarget || setOver(false));
    on('drop', event => {
      setOver(false);
      setComplaint('');
      dropped(event.dataTransfer).then(latest.current, () => setComplaint('What you dropped cannot be read.'));
    });
    return () => listening.abort();
  }, []);
  return div({class: classes('stack drop-zone', isOver && 'over')}, message(complaint), children);
}

async function dropped(transfer) {
  const found = [...transfer.items].filter(item => item.kind === 'file').map(item => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    return entry?.isDirectory ? filesUnder(entry) : [{path: file.name, file}];
  });
  return (await Promise.all(found)).flat();
}

async function filesUnder(entry) {
  if (entry.isFile) {
    return [{path: entry.fullPath.slice(1), file: await new Promise((resolve, reject) => entry.file(resolve, reject))}];
  }
  const reader = entry.createReader();
  const entries = [];
  // A reader gives a folder's entries a hundred at a time.
  for (let more; (more = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length > 0;) {
    entries.push(...more);
  }
  return (await Promise.all(entries.filter(each => !isHidden(each.name)).map(filesUnder))).flat();
}
