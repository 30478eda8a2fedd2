import { badInput, DeskError } from '../core/common/errors';

export interface JsonLimits {
  readonly values: number;
  readonly nesting: number;
}

const [QUOTE, BACKSLASH, COMMA] = Buffer.from('"\\,');
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('[]{}');

function endOfString(json: Buffer, start: number): number {
  for (let at = json.indexOf(QUOTE, start); at >= 0; at = json.indexOf(QUOTE, at + 1)) {
    let backslashes = 0;
    while (json[at - backslashes - 1] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return json.length;
}

/** Parsed, 50 MB of empty objects would fill a gigabyte. */
export function checkStructure(json: Buffer, most: JsonLimits): void {
  for (let at = 0, values = 0, nesting = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) at = endOfString(json, at + 1);
    else if (byte === COMMA) values++;
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) nesting--;
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT)
      [values, nesting] = [values + 1, nesting + 1];
    if (nesting > most.nesting || values > most.values) {
      throw new DeskError(
        'LIMIT_EXCEEDED',
        nesting > most.nesting
          ? `The request's JSON is nested more than ${most.nesting} deep. Flatten it.`
          : `The request's JSON holds more than ${most.values} values. Send large data as a file, ` +
              'or start the server with a higher --max-values.',
      );
    }
  }
}

export function invalidJson(cause: string | undefined): DeskError {
  return badInput(`The request's body is not valid JSON (${cause}). Send {"query": "..."}.`);
}

/** Reads the body of a request. */
export function parseBody(bytes: Uint8Array, most: JsonLimits): object {
  const json = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  checkStructure(json, most);
  let body: unknown;
  try {
    body = JSON.parse(json.toString().replace(/^\uFEFF/, ''));
  } catch (error) {
    throw invalidJson((error as Error).message);
  }
  if (typeof body === 'object' && body !== null) return body;
  throw invalidJson('it is not an object');
}
