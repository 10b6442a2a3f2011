// All facts of the host or of an app: stated, derived and outputs. Each can be asked why it holds.
import {json, mayChange, session} from '../shell/api.js';
import {Fragment, h, tags, useEffect, useState} from '../shell/dom.js';
import {Card, LongList, badge, empty, loaded, message, searchBox, useAction} from '../shell/parts.js';
import {usePage} from './paging.js';
import {Explanation, whose, whyLink} from './why.js';

const {button, div, form, h3, input, li, option, p, select, span, ul} = tags;

const PAGE = 25;
const KINDS = {'': 'All kinds', stated: 'Stated', derived: 'Derived', output: 'Outputs'};

const changeFacts = (verb, fact, app) => json('PATCH', 'v1/context', {[verb]: [fact], app: app || undefined});

/** Shows the facts of an app or, with none, of the host, in cards of its own. `about` keeps those that name a value. */
export function Facts({app, about}) {
  const [version, setVersion] = useState(0);
  return div({class: 'facts'},
    h(FactList, {key: app, app, about, version}),
    h(FactForm, {app, onChanged: () => setVersion(version + 1)}));
}

function FactList({app, about, version}) {
  const [search, setSearch] = useState('');
  const [kind, setKind] = useState('');
  const [asked, ask] = useState(null);
  const page = usePage('v1/facts', {app, about, kind, search: search.trim()}, PAGE);
  useEffect(() => {
    version > 0 && page.reload();
  }, [version]);

  const row = (fact, mark, actions) => li({key: fact},
    button({type: 'button', class: 'fact-row', name: fact, 'aria-expanded': asked === fact, onClick: () => ask(asked === fact ? null : fact)},
      span({class: 'fact'}, fact), mark),
    asked === fact && div({class: 'asked'}, h(Explanation, {goal: fact, app}), actions));
  const present = ({fact, kind: origin, apps}) => row(fact,
    origin === 'output' ? badge(apps.length > 0 ? `from ${apps.join(', ')}` : 'output', 'accent') : badge(origin),
    origin !== 'derived' && h(FactActions, {fact, app, isOutput: origin === 'output', onChanged: page.reload}));
  const isListed = ({facts, absent}) => absent.includes(asked) || facts.some(({fact}) => fact === asked);

  return h(Card, {id: 'fact-list', title: app ? `Facts of ${app}` : 'Facts of the host'},
    div({class: 'row'},
      searchBox('Search', search, setSearch),
      select({'aria-label': 'Which kind of facts', value: kind, onChange: event => setKind(event.target.value)},
        Object.entries(KINDS).map(([value, label]) => option({value}, label)))),
    loaded(page, data => h(Fragment, {},
      // The answer stays when its fact goes, and then says why not.
      asked && !isListed(data) && ul({class: 'rows'}, row(asked)),
      data.total === 0 && empty(search || kind ? 'No fact that holds matches.' : `There is nothing in ${whose(app)} yet.`),
      ul({class: 'rows'}, data.facts.map(present)),
      page.pager,
      data.absent.length > 0 && h3({}, 'Rules that give nothing now'),
      h(LongList, {items: data.absent, step: PAGE, show: goal => row(goal, badge('why not?')), wrap: rows => ul({class: 'rows'}, rows)}))));
}

function FactActions({fact, app, isOutput, onChanged}) {
  const action = useAction();
  return h(Fragment, {},
    div({class: 'row'},
      whyLink(fact, {app: isOutput ? '' : app, text: 'How did it come to be?'}),
      !isOutput && mayChange() && button({type: 'button', class: 'danger', onClick: () => action.run(() => changeFacts('retract', fact, app).then(onChanged))}, 'Retract')),
    message(action.error?.message));
}

/** Takes any goal to explain, or any fact to tell or retract. The question stays when `app` changes, and is asked anew. */
function FactForm({app, onChanged}) {
  const [text, setText] = useState('');
  const [goal, setGoal] = useState(null);
  const [outcome, setOutcome] = useState(null);
  const action = useAction();
  const forget = () => {
    setOutcome(null);
    action.clear();
  };
  useEffect(forget, [app]);

  const submit = event => {
    event.preventDefault();
    const verb = event.submitter?.value ?? 'why';
    const fact = text.trim().replace(/\.$/, '');
    setOutcome(null);
    setGoal(verb === 'why' ? fact : null);
    verb === 'why' ? action.clear() : action.run(async () => {
      const {warnings = []} = await changeFacts(verb, fact, app);
      setOutcome(warnings.length > 0
        ? message(warnings.map(warning => warning.text.trim()).join('\n'), 'wary')
        : message(`${verb === 'tell' ? 'Told' : 'Retracted'} ${fact}.`, 'good'));
      onChanged();
    });
  };
  return h(Card, {id: 'ask', title: mayChange() ? 'Ask or change' : 'Ask'},
    form({class: 'stack', onSubmit: submit},
      input({
        id: 'fact', 'aria-label': 'A fact or a goal', placeholder: 'A fact or a goal', required: true, value: text,
        autocomplete: 'off', autocapitalize: 'off', spellcheck: false,
        onInput: event => {
          setText(event.target.value);
          forget();
        },
      }),
      div({class: 'row'},
        button({class: 'primary', value: 'why'}, 'Why?'),
        mayChange() && [button({value: 'tell'}, 'Tell'), button({value: 'retract'}, 'Retract')]),
      mayChange() && !session.simulation && p({class: 'quiet small'}, `Tell and Retract change ${whose(app)}, and apps act on that for real.`),
      message(action.error?.message) ?? outcome,
      goal && h(Explanation, {goal, app})));
}
