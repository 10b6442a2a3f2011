// The files of one app in the editor, with the errors that the host finds in them as one types.
import {json} from '../shell/api.js';
import {h, tags, useEffect, useMemo, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {useConnection} from '../shell/live.js';
import {prose} from '../verdict/words.js';
import {Editor} from './editor.js';
import {missingModules} from './imports.js';

const {button, div, kbd, li, p, section, span, strong, ul} = tags;

const PAUSE_MILLIS = 350;
const RETRY_MILLIS = 2000;

/**
 * `onChange` takes the new files; without it they are only for reading, as they are while `isLocked`.
 * `failures` are those of a verdict on these files. The cursor goes to each new `place`, which is `{file, line, column}`.
 */
export function Workbench({files, onChange, isLocked, failures = [], place}) {
  const [focus, setFocus] = useState({});
  const asked = useMemo(() => place, [JSON.stringify(place)]);
  const show = target => files.some(each => each.name === target.file) && setFocus({file: target.file, place: {...target}});
  useEffect(() => {
    asked && show(asked);
  }, [asked]);
  const check = useCheck(onChange ? files : null);
  const file = files.find(each => each.name === focus.file) ?? files[0];
  const problemsOf = ({name}) => [...check.problems ?? [], ...failures].filter(problem => problem.file === name);
  const add = name => {
    onChange([...files, {name, text: ''}]);
    setFocus({file: name});
  };

  return section({class: 'card workbench', 'aria-label': 'Source'},
    div({class: 'files', role: 'group', 'aria-label': 'Files'},
      files.map(each => button({type: 'button', 'aria-pressed': each === file, onClick: () => setFocus({file: each.name})}, each.name,
        problemsOf(each).some(isError) && span({class: 'dot', role: 'img', 'aria-label': 'has errors'}))),
      missingModules(files, check.problems ?? []).map(name => button({type: 'button', class: 'add', disabled: isLocked, onClick: () => add(name)}, icon('plus'), `Write ${name}`))),
    h(Editor, {
      file,
      problems: problemsOf(file),
      place: focus.place,
      onChange: onChange && !isLocked ? text => onChange(files.map(each => each.name === file.name ? {name: file.name, text} : each)) : undefined,
    }),
    onChange && div({class: 'checks'},
      div({role: 'status', class: 'grow'}, check.problems?.length > 0 ? problemList(check.problems, show) : p({class: 'quiet small'}, failures.length > 0 ? 'The marked lines are why it is refused' : check.note)),
      p({class: 'quiet small keys'}, kbd({}, 'Esc'), ' then ', kbd({}, 'Tab'), ' leaves the editor')));
}

const isError = problem => problem.kind !== 'warning';

/** Lists errors and warnings. With `onPlace`, each leads to its place. */
export const problemList = (problems, onPlace) => ul({class: 'problems'}, problems.map(problem => li({class: isError(problem) ? 'bad' : 'wary'},
  h(onPlace ? 'button' : 'div', onPlace && {type: 'button', onClick: () => onPlace(problem)},
    icon('warning'),
    span({class: 'grow'}, strong({}, prose(problem.message)),
      span({class: 'quiet small'}, `${problem.file}, line ${problem.line}, column ${problem.column}`, problem.help && [' · ', prose(problem.help)]))))));

/** Has the host compile some files at each pause in the typing. Returns their `problems`, and a `note` for when there are none. */
function useCheck(files) {
  const [answer, setAnswer] = useState({});
  const connection = useConnection();
  const isBlank = !files || files[0].text.trim() === '';
  useEffect(() => {
    let isCurrent = true;
    let timer;
    const ask = async () => {
      try {
        const {diagnostics} = await json('POST', 'v1/check', {files}, {waitMillis: 60_000});
        isCurrent && setAnswer({files, problems: diagnostics, note: 'No errors'});
      } catch (error) {
        isCurrent && setAnswer({files, note: `Not checked. ${error.message}`});
        timer = isCurrent && error.problem?.status === 429 && setTimeout(ask, RETRY_MILLIS);
      }
    };
    timer = !isBlank && setTimeout(ask, PAUSE_MILLIS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [files, connection]);
  // The last problems stay until the next are known, so that the page does not jump at each key.
  return isBlank ? {note: 'Errors show here as you type'} : answer.files === files ? answer : {problems: answer.problems, note: 'Checking…'};
}
