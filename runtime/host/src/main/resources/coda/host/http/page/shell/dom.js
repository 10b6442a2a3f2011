// Views are Preact components, written as plain calls: `p({class: 'quiet'}, 'text')`.
// Strings always become text nodes, so nothing that comes from the host can be markup.

export const {h, render, Fragment} = globalThis.preact;
export const {useEffect, useId, useLayoutEffect, useMemo, useRef, useState} = globalThis.preactHooks;

/** A function for each element, as in `const {div, p} = tags`. It takes the properties, then the children. */
export const tags = new Proxy({}, {get: (_, tag) => (properties, ...children) => h(tag, properties, ...children)});

/** Joins the class names that are not false. */
export const classes = (...names) => names.filter(Boolean).join(' ');
