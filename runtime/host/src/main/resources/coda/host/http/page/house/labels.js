// Names the controls of an envelope. A member is one pattern of a declaration, as the API gives it.
import {parseFact, unquoted} from './notation.js';
import {labelOf, meaningOf, styleOf, title, words} from './vocabulary.js';

export const isGround = member => member.columns.every(column => 'value' in column);

const fixedValues = member => member.columns.filter(column => 'value' in column).map(column => unquoted(column.value));

/** Returns the style of the reading that a member stands for, if it is one of a house. */
export function readingOf(member) {
  const {property, role, unnamed} = meaningOf(parseFact(member.text)) ?? {};
  return role === 'reading' && 'value' in member.columns[0] ? {property, ...styleOf(property, unnamed)} : null;
}

/**
 * Returns the `label` of a `oneof`, and `nameOf`, which names each of its members. The label has what all members share,
 * so `oneof door(front, open), door(front, shut)` is "Door: front", with "Open" and "Shut". `about` goes without saying.
 */
export function labelsOf(members, about) {
  const main = members.find(member => !isGround(member)) ?? members.find(member => member.predicate !== 'unknown') ?? members[0];
  const reading = readingOf(main);
  const shared = fixedValues(main).filter(value => members.every(member => fixedValues(member).includes(value)));
  const subject = shared.filter(value => value !== about && value !== reading?.property).map(words).join(', ');
  const areBare = members.every(member => fixedValues(member).length === shared.length && isGround(member));
  const name = areBare ? title(members.map(member => words(member.predicate)).join(' or ')) : reading?.label ?? labelOf(main.predicate);
  const nameOf = member => {
    const own = fixedValues(member).filter(value => !shared.includes(value) && value !== reading?.property);
    return title([...(member.predicate === main.predicate && own.length > 0 ? [] : [member.predicate]), ...own].join(' '));
  };
  return {label: subject ? `${name}: ${subject}` : name, nameOf};
}

/** Names a fact of a `volatile`, so `phone(ada)` is "Phone: ada". */
export function labelOfFact({predicate, values}, about) {
  const rest = values.filter(value => value !== about).map(words).join(', ');
  return rest ? `${title(predicate)}: ${rest}` : title(predicate);
}
