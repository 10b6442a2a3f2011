// CodeMirror, as a component. The library is loaded when the first editor is shown.
import {tags, useEffect, useLayoutEffect, useRef, useState} from '../shell/dom.js';
import {message} from '../shell/parts.js';
import {GRAMMAR} from './grammar.js';

const {div, p} = tags;

async function loadLibrary() {
  await import('../lib/codemirror.js');
  await import('../lib/codemirror-simple.js');
  globalThis.CodeMirror.defineSimpleMode('coda', GRAMMAR);
  return globalThis.CodeMirror;
}

/**
 * Shows a `file`, which is `{name, text}`. Without `onChange` it is only for reading.
 * Each of the `problems` is underlined, and the cursor goes to each new `place`.
 */
export function Editor({file, onChange, problems, place}) {
  const box = useRef();
  const [editor, setEditor] = useState();
  const [isMissing, setMissing] = useState(false);
  const latest = useRef();
  latest.current = onChange;
  // Each file keeps its cursor and what can be undone.
  const documents = useRef(new Map());

  useEffect(() => {
    loadLibrary().then(CodeMirror => box.current && setEditor(create(CodeMirror, box.current, latest)), () => setMissing(true));
  }, []);
  useLayoutEffect(() => {
    if (editor) {
      if (documents.current.get(file.name)?.getValue() !== file.text) {
        documents.current.set(file.name, globalThis.CodeMirror.Doc(file.text, 'coda'));
      }
      const shown = documents.current.get(file.name);
      shown === editor.getDoc() || editor.swapDoc(shown);
      editor.setOption('screenReaderLabel', `The source of ${file.name}`);
      editor.setOption('readOnly', !onChange);
    }
  }, [editor, file.name, file.text, !onChange]);
  useEffect(() => {
    const undoings = editor ? editor.operation(() => problems.map(problem => mark(editor, problem))) : [];
    return () => undoings.forEach(undo => undo());
  }, [editor, file.name, JSON.stringify(problems)]);
  useEffect(() => {
    if (editor && place) {
      editor.focus();
      editor.setCursor(positionOf(editor, place));
      editor.scrollIntoView(null, 80);
      editor.getWrapperElement().scrollIntoView({block: 'nearest'});
    }
  }, [editor, place]);

  return div({class: 'editor'}, div({ref: box}),
    isMissing ? message('The editor could not be loaded. Reload the page when the host answers.') : !editor && p({class: 'quiet loading'}, 'Loading…'));
}

function create(CodeMirror, parent, onChange) {
  const editor = CodeMirror(parent, {
    lineNumbers: true,
    lineWrapping: true,
    dragDrop: false,
    extraKeys: {Tab: 'indentMore', 'Shift-Tab': 'indentLess'},
  });
  // Tab indents. Just after Escape, or where nothing can be edited, it moves on as it does elsewhere on the page.
  let isLeaving = false;
  editor.on('focus', () => isLeaving = false);
  editor.on('keydown', (_, event) => {
    event.codemirrorIgnore = event.key === 'Tab' && (isLeaving || editor.isReadOnly());
    isLeaving = event.key === 'Escape' || isLeaving && event.key === 'Shift';
  });
  editor.on('changes', () => onChange.current?.(editor.getValue()));
  return editor;
}

/** The host counts code points from 1, and CodeMirror counts UTF-16 units from 0. */
const unitsOf = (text, codePoints) => [...text].slice(0, codePoints).join('').length;
const positionOf = (editor, {line, column}) => editor.clipPos({line: line - 1, ch: unitsOf(editor.getLine(line - 1) ?? '', column - 1)});

/** Underlines a problem on its first line, and returns what takes that away. */
function mark(editor, problem) {
  const doc = editor.getDoc();
  const tone = problem.kind === 'warning' ? 'wary' : 'bad';
  const from = positionOf(editor, problem);
  const to = positionOf(editor, {line: problem.line, column: problem.column + (problem.length || 1)});
  // Something that is missing at the end of a line has no character of its own.
  const start = from.ch < to.ch ? from : {line: from.line, ch: Math.max(0, from.ch - 1)};
  const underline = doc.markText(start, to, {className: `underlined ${tone}`, attributes: {title: problem.message}});
  const line = doc.addLineClass(from.line, 'wrap', `blamed-${tone}`);
  return () => {
    underline.clear();
    doc.removeLineClass(line, 'wrap', `blamed-${tone}`);
  };
}
