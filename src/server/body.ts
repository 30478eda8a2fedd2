import type { ServerResponse } from 'node:http';
import express, { type RequestHandler } from 'express';
import { Semaphore } from '../compute/semaphore';
import type { Workers } from '../compute/workers';
import { badInput, DeskError } from '../core/common/errors';
import { checkStructure, invalidJson } from '../formats/json-body';
import { MAX_NESTING } from '../graphql/operation-limits';
import type { Limits } from '../services/limits';

/** A body takes several times its size in memory, so only a few large ones are read at once. */
const LARGEST_BODIES_AT_ONCE = 4;
const SMALL_BODY_BYTES = 100_000;
/** A larger one is parsed on a thread. */
const LONG_BODY_BYTES = 4e6;

/** Takes a body away from the parser, which would read it on the event loop. */
class LongBody extends Error {
  constructor(readonly json: Buffer) {
    super('The body is for a thread.');
  }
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
      if (json.length > LONG_BODY_BYTES) throw new LongBody(json);
      checkStructure(json, most);
    },
  });

  return (request, response, next) => {
    const length = Number(request.headers['content-length']);
    if (length <= limit) reserve(response, length);
    parse(request, response, (error?: unknown) => {
      if (error instanceof LongBody) {
        workers.run('parseBody', error.json, most).then((body) => {
          request.body = body;
          next();
        }, next);
        return;
      }
      // Express leaves no body when there is none to parse, which Apollo takes for a fault of ours.
      request.body ??= {};
      next(error && explain(error, maxBodyMb));
    });
  };
}
