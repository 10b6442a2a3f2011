// The control for one declaration. A button or a switch shows only what the host has, so one that fails never moves.
import {call, mayChange} from '../shell/api.js';
import {Fragment, h, tags, useRef, useState} from '../shell/dom.js';
import {LongList, message, useAction} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {isGround, labelOfFact, labelsOf} from './labels.js';
import {parseFact} from './notation.js';
import {ValueForm} from './value-form.js';

const {a, button, div, li, p, ul} = tags;

const CHOICES_AT_FIRST = 12;

/** Returns `send(verb, fact)`, which waits its turn and resolves to whether the host took the change, and any `complaint`. */
function useChange(onChanged) {
  const action = useAction();
  const [slip, setSlip] = useState('');
  const last = useRef(Promise.resolve());
  const send = (verb, fact) => last.current = last.current.then(() => action.run(async () => {
    setSlip('');
    await call('PATCH', 'v1/context', {[verb]: [fact]});
    onChanged();
  }));
  const complain = text => {
    action.clear();
    setSlip(text);
  };
  const refusal = action.error && `${action.error.problem ? 'Not changed' : 'Not confirmed'}. ${action.error.message}`;
  return {send, complain, complaint: message(refusal ?? slip)};
}

/** A fact that holds links to how it came to be, where a reading also has its chart. */
const caption = (label, fact, otherwise) => fact
  ? a({class: 'caption', href: href(['history', 'why'], {fact}), title: 'How did it come to be?'}, label, p({class: 'fact'}, fact))
  : div({class: 'caption'}, label, p({class: 'fact quiet'}, otherwise));

export function OneOf({members, about, onChanged}) {
  const {send, complain, complaint} = useChange(onChanged);
  const {label, nameOf} = labelsOf(members, about);
  const present = members.flatMap(member => member.stated)[0];
  const open = members.filter(member => !isGround(member));
  const choice = member => button({
    key: member.text, type: 'button', name: member.text, disabled: !mayChange(), 'aria-pressed': member.stated.length > 0,
    onClick: () => send('tell', member.text),
  }, nameOf(member));
  return li({class: 'control'},
    caption(label, present?.text, 'no value'),
    div({class: 'inputs', role: 'group', 'aria-label': label},
      open.map(member => h(ValueForm, {
        key: member.text, member, label: open.length > 1 ? `${label}, ${nameOf(member)}` : label, showsLabel: open.length > 1 && nameOf(member),
        present: member.stated[0], complain, onCommit: fact => send('tell', fact),
      })),
      h(LongList, {items: members.filter(isGround), show: choice, step: CHOICES_AT_FIRST, wrap: all => div({class: 'row choices'}, all)})),
    complaint);
}

export function Volatile({members, about, onChanged}) {
  return members.map(member => isGround(member)
    ? h(Switch, {key: member.text, fact: member.text, holds: member.stated.length > 0, about, onChanged})
    : h(OpenVolatile, {key: member.text, member, about, onChanged}));
}

function Switch({fact, holds, about, onChanged}) {
  const {send, complaint} = useChange(onChanged);
  const label = labelOfFact(parseFact(fact), about);
  return li({class: 'control'},
    caption(label, holds && fact, `not ${fact}`),
    button({
      type: 'button', class: 'switch', role: 'switch', name: fact, 'aria-label': label, 'aria-checked': holds, disabled: !mayChange(),
      onClick: () => send(holds ? 'retract' : 'tell', fact),
    }),
    complaint);
}

/** Any number of facts may match a pattern such as `guest(_)`. Each has a switch, and a form adds one. */
function OpenVolatile({member, about, onChanged}) {
  const {send, complain, complaint} = useChange(onChanged);
  const {label} = labelsOf([member], about);
  return h(Fragment, {},
    li({class: 'control'},
      caption(label, null, `any ${member.text}`),
      div({class: 'inputs'}, h(ValueForm, {member, label, verb: 'Add', complain, onCommit: fact => send('tell', fact)})),
      complaint),
    member.stated.length > 0 && li({class: 'members'}, h(LongList, {
      items: member.stated, step: CHOICES_AT_FIRST, wrap: rows => ul({class: 'rows'}, rows),
      show: ({text}) => h(Switch, {key: text, fact: text, holds: true, about, onChanged}),
    })));
}
