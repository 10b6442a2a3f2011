// The last few things that have happened.

/** It may be narrowed to the entries `about` some text, or to those of an `app`. */
export const Recent = () => null;
