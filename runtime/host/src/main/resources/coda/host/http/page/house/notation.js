// Reads facts as the host writes them, and writes what a user types as constants.

const CONSTANT = /"(?:[^"\\]|\\.)*"|[^,\s]+/g;
const ESCAPES = {n: '\n', r: '\r', t: '\t'};

export const isNumber = constant => /^-?\d/.test(constant);

export const unquoted = constant => constant.startsWith('"')
  ? constant.slice(1, -1).replace(/\\(?:u([0-9a-f]{4})|(.))/g, (_, code, letter) => code ? String.fromCharCode(parseInt(code, 16)) : ESCAPES[letter] ?? letter)
  : constant;

export const quoted = text => `"${text.replace(/["\\]|\$(?=\{)/g, '\\$&')}"`;

export const written = (predicate, constants) => constants.length ? `${predicate}(${constants.join(', ')})` : predicate;

/** Takes a fact apart. Its `constants` are as written, and its `values` have no quotes. */
export function parseFact(text) {
  const open = text.indexOf('(');
  const constants = open < 0 ? [] : text.slice(open + 1, -1).match(CONSTANT) ?? [];
  return {text, predicate: open < 0 ? text : text.slice(0, open), constants, values: constants.map(unquoted)};
}

/** Returns the number in what was typed, as the host writes it, or null. It takes `21,5`, `.5` and `+21 `. */
export function readNumber(typed) {
  const [, sign, whole, fraction, exponent] = /^([-+−]?)(\d*)(?:[.,](\d*))?(e[-+]?\d+)?$/i.exec(typed.trim()) ?? [];
  if (!whole && !fraction) {
    return null;
  }
  const decimals = fraction || (exponent ? '0' : '');
  return `${/[-−]/.test(sign) ? '-' : ''}${BigInt(whole || 0)}${decimals && `.${decimals}`}${exponent?.toLowerCase() ?? ''}`;
}

/**
 * Returns the constant that a user means for a column of the envelope, or throws an Error that says what to type.
 * `numeric` says that the column is known to hold a number, although the envelope may allow text too.
 */
export function readConstant(typed, column, numeric) {
  const text = typed.trim();
  if (text === '') {
    throw new Error('Enter a value first.');
  }
  const isRange = 'low' in column;
  if (!isRange && column.strings && /^".*"$/.test(text)) {
    return quoted(text.slice(1, -1));
  }
  if (!isRange && !column.numbers) {
    return quoted(text);
  }
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    throw new Error(`${text} can be read in two ways. Enter ${text.replace(',', '')} or ${text.replace(',', '.')}.`);
  }
  const number = readNumber(text);
  if (isRange) {
    const value = Number(number ?? NaN);
    if (!(value >= Number(column.low) && value <= Number(column.high)) || (column.whole && !Number.isInteger(value))) {
      throw new Error(`Enter a ${column.whole ? 'whole ' : ''}number from ${column.low} to ${column.high}.`);
    }
  } else if (number === null && (numeric || !column.strings)) {
    throw new Error('Enter a number, such as 21.5.');
  } else if (number === null && numeric === undefined && /^[-+.,]?\d/.test(text)) {
    throw new Error('Enter a number, such as 21.5, or put text in quotes.');
  }
  return number ?? quoted(text);
}
