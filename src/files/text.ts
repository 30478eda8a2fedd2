import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { DeskError } from '../common/errors';

/** A user's file, wherever it is. `name` is what messages call it. */
export type FileSource = { readonly name: string } & (
  { readonly text: string } | { readonly bytes: Uint8Array } | { readonly path: string }
);

/** Decoded text whose lines end in a line feed. */
export interface TextFile {
  readonly name: string;
  readonly text: string;
}

/** A file is decoded into one string, and a string holds at most 512 MB. */
export const MAX_FILE_BYTES = 400_000_000;

export function fileTooLarge(name: string): DeskError {
  return new DeskError(
    'LIMIT_EXCEEDED',
    `${name} is larger than ${MAX_FILE_BYTES / 1e6} MB. Remove unused columns, or split it.`,
  );
}

export function invalidFile(name: string, message: string): DeskError {
  return new DeskError('INVALID_FILE', `${name}: ${message}`);
}

export function countLines(text: string, from = 0, to = text.length): number {
  let lines = 0;
  for (let at = text.indexOf('\n', from); at >= 0 && at < to; at = text.indexOf('\n', at + 1))
    lines++;
  return lines;
}

const SIGNATURES: readonly (readonly [hex: string, message: string])[] = [
  ['504b0304', 'this is an Excel workbook or a zip archive. Save the sheet as CSV.'],
  ['d0cf11e0', 'this is an Excel workbook. Save the sheet as CSV.'],
  ['1f8b', 'this is a gzip archive. Unpack it first.'],
  ['25504446', 'this is a PDF document, not a table. Export the data as CSV.'],
];

function readPath(name: string, path: string): Buffer {
  try {
    if (statSync(path).size <= MAX_FILE_BYTES) return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT')
      throw new DeskError('NOT_FOUND', `${name}: no such file. Check the path.`);
    if (code === 'EISDIR') throw invalidFile(name, 'this is a folder. Name a file in it.');
    throw invalidFile(name, `it cannot be read (${code}). Check its permissions.`);
  }
  throw fileTooLarge(name);
}

function decode(name: string, bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 4);
  for (const [signature, message] of SIGNATURES) {
    if (start.startsWith(signature)) throw invalidFile(name, message);
  }
  // UTF-16 shows in its mark, or in the zero bytes of a Latin header.
  if (/^(fffe|..00..00)/.test(start)) return iconv.decode(bytes, 'utf16-le');
  if (/^(feff|00..00..)/.test(start)) return iconv.decode(bytes, 'utf16-be');
  if (isUtf8(bytes)) return bytes.toString('utf8');
  // A UTF-8 accent read as Windows-1252 would split one segment into two.
  if (/\xc3[\x80-\xbf]/.test(bytes.toString('latin1'))) {
    const text = bytes.toString('utf8');
    const line = 1 + countLines(text, 0, text.indexOf('\uFFFD'));
    throw invalidFile(name, `line ${line} is not UTF-8, unlike the rest. Retype its accents.`);
  }
  return iconv.decode(bytes, 'windows-1252');
}

function rawText(source: FileSource): string {
  const { name } = source;
  if ('text' in source) return source.text;
  if ('path' in source) return decode(name, readPath(name, source.path));
  return decode(
    name,
    Buffer.from(source.bytes.buffer, source.bytes.byteOffset, source.bytes.length),
  );
}

export function readText(source: FileSource): TextFile {
  const { name } = source;
  const text = rawText(source)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n|\r/g, '\n');
  const start = text.trimStart().slice(0, 2000);
  if (start === '') throw invalidFile(name, 'the file is empty. Check how it was exported.');
  if (start.includes('\0')) throw invalidFile(name, 'this is not a text file. Save it as CSV.');
  if (start.startsWith('<')) {
    throw invalidFile(
      name,
      /<(!doctype html|html|head|body|form|script)\b/i.test(start)
        ? 'this is an HTML page, not a table. It may be a login page: sign in and download again.'
        : 'this is XML, not CSV. Save the table as CSV.',
    );
  }
  return { name, text };
}
