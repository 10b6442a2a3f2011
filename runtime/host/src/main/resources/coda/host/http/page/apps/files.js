// Reads the files that a user has chosen or dropped, and sorts them into apps.
import {appsAmong} from './imports.js';

const MAX_MEGABYTES = 32;
const BUNDLE_MAGIC = [0x89, 0x43, 0x4F, 0x42];
const APP_FILE = /\.(coda|cob)$/;

/**
 * Takes a list of `{path, file}`. Returns the `apps` among them, and the paths that are `skipped` as they are no part of one.
 * An app has a `name` and a `path`; and its `files`, or its `bundle`, or the `fault` for which it cannot be sent.
 */
export async function readApps(chosen) {
  const sorted = [...chosen].sort((one, other) => one.path.localeCompare(other.path));
  const read = await Promise.all(sorted.filter(({path}) => APP_FILE.test(path)).map(readFile));
  const sources = read.filter(file => !file.bundle);
  const folders = [...new Set(sources.map(file => file.folder))];
  const groups = [
    ...folders.flatMap(folder => appsAmong(sources.filter(file => file.folder === folder))),
    ...read.filter(file => file.bundle).map(file => [file]),
  ];
  return {apps: groups.map(appOf), skipped: sorted.map(({path}) => path).filter(path => !APP_FILE.test(path))};
}

function appOf(files) {
  const [{name, folder, bundle}] = files;
  const fault = files.find(file => file.fault)?.fault;
  const content = fault ? {fault} : bundle ? {bundle} : {files: files.map(file => ({name: file.name, text: file.text}))};
  return {name: name.replace(APP_FILE, ''), path: folder + name, ...content};
}

async function readFile({path, file}) {
  const place = {name: file.name, folder: path.slice(0, -file.name.length)};
  const unfit = why => ({...place, fault: `${file.name} ${why}`});
  if (file.size > MAX_MEGABYTES << 20) {
    return unfit(`is larger than the limit of ${MAX_MEGABYTES} MB.`);
  }
  const bytes = await file.arrayBuffer().then(buffer => new Uint8Array(buffer), () => null);
  if (!bytes) {
    return unfit('cannot be read. Choose it again.');
  }
  if (file.name.endsWith('.cob') || startsWith(bytes, BUNDLE_MAGIC)) {
    return startsWith(bytes, BUNDLE_MAGIC) ? {...place, bundle: bytes} : unfit('is not a bundle. Make one with coda build.');
  }
  try {
    const text = decode(bytes).replace(/\r\n?/g, '\n');
    return text.includes('\0') ? unfit('is a binary file, not text.') : {...place, text};
  } catch {
    return unfit('is not Unicode text. It may be in an old encoding such as Latin-1; save it as UTF-8.');
  }
}

const startsWith = (bytes, mark) => mark.every((byte, index) => bytes[index] === byte);

/** Tells the encodings apart as CharsetDetector does, and throws if the bytes are malformed. */
function decode(bytes) {
  const isLittle32 = startsWith(bytes, [0xFF, 0xFE, 0, 0]);
  if (isLittle32 || startsWith(bytes, [0, 0, 0xFE, 0xFF])) {
    const view = new DataView(bytes.buffer);
    return Array.from({length: Math.ceil(bytes.length / 4) - 1}, (_, index) => String.fromCodePoint(view.getUint32(4 * index + 4, isLittle32))).join('');
  }
  const pairs = bytes.length % 2 === 0;
  const isAscii = byte => byte > 0 && byte < 0x80;
  const encoding = startsWith(bytes, [0xFF, 0xFE]) || pairs && isAscii(bytes[0]) && bytes[1] === 0 ? 'utf-16le'
    : startsWith(bytes, [0xFE, 0xFF]) || pairs && bytes[0] === 0 && isAscii(bytes[1]) ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding, {fatal: true}).decode(bytes);
}
