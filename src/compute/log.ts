import pino from 'pino';
import { abridge } from '../core/common/errors';

let showsMessages = false;

/** JSON lines on standard error. Nothing that a user sent goes in: files hold personal data. */
export const log = pino(
  {
    level: 'error',
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  { write: (line) => console.error(line.trimEnd()) },
);

/** A fault's message may quote a file, so it is left out of the log unless this is called. */
export function showFaultMessages(isShown = true): void {
  showsMessages = isShown;
}

/** Logs where a fault of our own arose. */
export function logFault(error: unknown): void {
  const { name, code, message = '', stack = '' } = Object(error) as Partial<NodeJS.ErrnoException>;
  const messageEnd = stack.includes(message) ? stack.indexOf(message) + message.length : 0;
  const frames = stack.slice(messageEnd).match(/(?<=^ {4}at ).*/gm) ?? [];
  const detail = showsMessages ? abridge(message) : undefined;
  log.error({ type: name, code, detail, frames }, 'fault');
}
