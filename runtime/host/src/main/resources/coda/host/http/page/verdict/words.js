// The verifier's words, made fit for a page.
import {tags} from '../shell/dom.js';

const {code} = tags;

const PLACE = / \(([^()]*:\d+):\d+\)/;

/** Sets what stands between backticks as code. */
export const prose = text => text.split(/`([^`]*)`/).map((part, index) => index % 2 ? code({}, part) : part);

/** A first word that may be a user's name keeps its case. */
export const capitalised = text => text.replace(/^(the|this|no|it|a|steps?) /, word => word[0].toUpperCase() + word.slice(1));

/** Splits a step into what happens and where that is written. */
export const splitStep = step => ({text: step.replace(PLACE, ''), place: PLACE.exec(step)?.[1]});
