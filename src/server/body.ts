import type { ServerResponse } from 'node:http';
import express, { type Request, type RequestHandler } from 'express';
import { Semaphore } from '../compute/semaphore';
import type { Workers } from '../compute/workers';
import { badInput, DeskError } from '../core/common/errors';
import { checkStructure, invalidJson } from '../formats/json-body';
import { MAX_NESTING } from '../graphql/operation-limits';
import type { Limits } from '../services/limits';

/** A body takes several times its size in memory, so only a few large ones are read at once. */
const LARGEST_BODIES_AT_ONCE = 4;
const SMALL_BODY_BYTES = 100_000;
/** A longer one is parsed on a thread, if it comes with its length and uncompressed. */
const LONG_BODY_BYTES = 4e6;
const PLAIN_JSON = /^application\/json(; ?charset=utf-8)?$/i;

/** In memory that a thread can read, and piece by piece: one copy of it all would hold the event loop. */
async function receive(request: Request, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(new SharedArrayBuffer(length));
  let received = 0;
  for await (const piece of request as AsyncIterable<Buffer>) {
    bytes.set(piece, received);
    received += piece.length;
  }
  return bytes;
}

/** The body parser marks its errors with an HTTP status. */
function explain(error: unknown, maxBodyMb: number): unknown {
  if (error instanceof DeskError) return error;
  const { status, message } = error as { status?: number; message?: string };
  if (status === 413) {
    const limit = `The request is larger than ${maxBodyMb} MB (--max-body-mb).`;
    return new DeskError('LIMIT_EXCEEDED', `${limit} Send large files to POST /uploads.`);
  }
  if (status !== 400 && status !== 415) return error;
  return invalidJson(message);
}

export function readJson({ maxBodyMb, maxValues }: Limits, workers: Workers): RequestHandler {
  const most = { values: maxValues, nesting: MAX_NESTING };
  const limit = maxBodyMb * 1e6;
  const bodies = new Semaphore(
    LARGEST_BODIES_AT_ONCE * limit,
    'it is reading other large requests',
  );
  const held = new WeakMap<ServerResponse, number>();

  /** Before the body is read if its length is given, and once more for any that it turns out to add. */
  function reserve(response: ServerResponse, bytes: number): void {
    const more = bytes - (held.get(response) ?? 0);
    if (more <= SMALL_BODY_BYTES || response.closed) return;
    response.once('close', bodies.take(more));
    held.set(response, bytes);
  }

  const parse = express.json({
    limit,
    verify(_request, response, json, encoding) {
      if (encoding !== 'utf-8') throw badInput("Send the request's JSON in UTF-8.");
      reserve(response, json.length);
      checkStructure(json, most);
    },
  });

  return async (request, response, next) => {
    const length = Number(request.headers['content-length']);
    if (length <= limit) reserve(response, length);
    const { 'content-type': type = '', 'content-encoding': encoding } = request.headers;
    if (length > LONG_BODY_BYTES && length <= limit && PLAIN_JSON.test(type) && !encoding) {
      request.body = await workers.run('parseBody', await receive(request, length), most);
      return next();
    }
    parse(request, response, (error?: unknown) => {
      // Express leaves no body when there is none to parse, which Apollo takes for a fault of ours.
      request.body ??= {};
      next(error && explain(error, maxBodyMb));
    });
  };
}
