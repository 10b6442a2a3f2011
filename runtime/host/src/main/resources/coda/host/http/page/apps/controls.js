// Stops, starts and removes an app.
import {appPath, call} from '../shell/api.js';
import {h, tags, useEffect, useRef} from '../shell/dom.js';
import {message, useAction} from '../shell/parts.js';
import {go, href} from '../shell/router.js';
import {Refusal} from '../verdict/refusal.js';
import {VERIFICATION} from './send.js';
import {stateOf} from './status.js';

const {a, button, dialog, div, h2, p} = tags;

/** Returns the `buttons` for an app's heading, and the `notice` of what came of them. */
export function useControls(app, reload) {
  const action = useAction();
  const question = useRef();
  useEffect(() => {
    action.busy || action.clear();
  }, [stateOf(app), app.sha256]);

  const idle = app.stopped || app.state === 'failed';
  // The second click of a double one would undo the first.
  const toggle = event => event.detail > 1
    || action.run(() => call('POST', `${appPath(app.name)}/${idle ? 'start' : 'stop'}`, undefined, VERIFICATION).then(reload));
  const remove = () => {
    question.current.close();
    action.run(() => call('DELETE', appPath(app.name)).then(() => go('#/apps', {replace: true})));
  };
  return {
    buttons: [
      button({id: 'app-switch', class: idle && 'primary', 'aria-busy': action.busy, onClick: toggle}, idle ? 'Start' : 'Stop'),
      a({id: 'app-edit', class: 'button', href: href(['apps', app.name, 'edit'])}, 'Edit'),
      button({id: 'app-remove', class: 'danger', onClick: () => question.current.showModal()}, 'Remove'),
      dialog({ref: question, class: 'card question', 'aria-labelledby': 'removal'}, div({class: 'stack'},
        h2({id: 'removal'}, `Remove ${app.name}?`),
        p({}, 'The host forgets its source and all its facts, for good. To keep them, stop it instead.'),
        div({class: 'row'},
          button({onClick: () => question.current.close()}, 'Keep it'),
          button({class: 'danger', onClick: remove}, 'Remove it')))),
    ],
    notice: notice(app, action.error),
  };
}

function notice(app, error) {
  if (!error?.problem?.verdict) {
    return message(error?.message);
  }
  return div({id: 'start-refused', class: 'card stack'},
    message(`${app.name} is not started, as it cannot be proved safe now.`),
    h(Refusal, {verdict: error.problem}));
}
