import type { RequestHandler } from 'express';
import { badInput } from '../core/common/errors';
import { checkMayWrite } from '../services/keys';
import type { Uploads } from '../store/uploads';
import { admittedCaller } from './access';

export function receiveUpload(uploads: Uploads, quotaMb: number): RequestHandler {
  return async (request, response) => {
    checkMayWrite(admittedCaller(response), 'An upload');
    if (request.is('multipart')) {
      throw badInput('Send the file itself as the body, not a form: curl --data-binary @FILE.');
    }
    try {
      await uploads.checkRoom(Number(request.headers['content-length'] ?? 0), quotaMb);
      // The connection must outlive a failed upload, for the client to learn why.
      const body = request.iterator({ destroyOnReturn: false });
      response.json({ uploadId: await uploads.save(body, quotaMb) });
    } finally {
      request.resume();
    }
  };
}
