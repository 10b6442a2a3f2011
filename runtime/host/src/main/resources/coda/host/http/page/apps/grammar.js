// Highlights Coda and its Datalog, as the states of a CodeMirror simple mode. It follows the grammars in editor/.

const comments = [{regex: /\/\/.*/, token: 'comment'}, {regex: /\(\*/, token: 'comment', push: 'comment'}];
const number = {regex: /\d{1,2}:\d\d\b|\d+(?:\.\d+)?(?:[eE][-+]?\d+|(?:ms|s|m|h|d)\b)?/, token: 'number'};

/** A name is taken whole, so that no keyword is found inside it. */
const name = {regex: /[\p{L}_][\p{L}\d_]*'*/u, token: null};
const keywords = words => ({regex: new RegExp(`(?:${words.trim().split(/\s+/).join('|')})(?![\\p{L}\\d_'])`, 'u'), token: 'keyword'});

export const GRAMMAR = {
  start: [
    ...comments,
    {regex: /context(?=\s*(?:\{|$|\/\/))/, token: 'keyword', push: 'context'},
    {regex: /"(?:\$\{[^}]*\}|[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'(?=\s*(?:[,)]|->))/, token: 'string'},
    keywords(`adapt advice and context dlet do done else emit event every extern fact for fun if import in let letev match mod modify
      not of on proceed rec retract stackcase tell then type typecase variation when with without`),
    {regex: /(?:last|within)(?=\s+\d)|at(?=\s+(?:\d+:\d|sunrise|sunset))|except(?=\s*\{)|case(?=\s+advice\b)/, token: 'keyword'},
    {regex: /(?:true|false)(?![\p{L}\d_'])/u, token: 'number'},
    number,
    {regex: /[~?$'\p{Lu}][\p{L}\d_]*/u, token: 'type'},
    name,
  ],
  // Between the word `context` and its brace.
  context: [...comments, {regex: /\{/, next: 'datalog'}],
  datalog: [
    ...comments,
    {regex: /%.*/, token: 'comment'},
    {regex: /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'/, token: 'string'},
    {regex: /(?:system|given|own|private|volatile|oneof|output|never)(?=\s+[\p{L}~]|\s*$)|(?:for|within)(?=\s+\d)|:-/u, token: 'keyword'},
    keywords('not div mod'),
    number,
    {regex: /[?\p{Lu}][\p{L}\d_]*/u, token: 'type'},
    name,
    {regex: /\{/, push: 'datalog'},
    {regex: /\}/, pop: true},
  ],
  comment: [
    {regex: /\(\*/, token: 'comment', push: 'comment'},
    {regex: /\*\)/, token: 'comment', pop: true},
    {regex: /[^(*]+|./, token: 'comment'},
  ],
};
