import type { RequestHandler } from 'express';
import { badInput } from '../core/common/errors';
import { refuse } from './failures';

const CHECKS = 10;

/**
 * In place of Node's limit on the time to receive a request, which is the same for every route and
 * answers with no reason. An upload that has been let in may take any time, as long as bytes arrive.
 */
export function limitSlowRequests(patienceMilliseconds: number): RequestHandler {
  const patience = `${patienceMilliseconds / 1000} seconds`;
  return (request, response, next) => {
    const { socket } = request;
    const isUpload = /^\/uploads\/?$/i.test(request.path);
    let [bytesRead, checksLeft] = [socket.bytesRead, CHECKS];
    function check(): void {
      if (request.complete || socket.destroyed) return clearInterval(timer);
      const isAdvancing = isUpload && !response.headersSent && socket.bytesRead > bytesRead;
      [bytesRead, checksLeft] = [socket.bytesRead, isAdvancing ? CHECKS : checksLeft - 1];
      if (checksLeft > 0) return;
      clearInterval(timer);
      if (response.headersSent) return void request.destroy();
      const message = isUpload
        ? `No byte of the upload arrived for ${patience}, and nothing of it was kept. Send it again.`
        : `The request did not arrive within ${patience}. Send large files to POST /uploads.`;
      response.set('Connection', 'close').once('close', () => request.destroy());
      refuse(response, badInput(message), 408);
    }
    const timer = setInterval(check, patienceMilliseconds / CHECKS).unref();
    request.once('close', () => clearInterval(timer));
    next();
  };
}
