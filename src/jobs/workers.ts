import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { DeskError } from '../common/errors';
import { packagePath } from '../files/package-root';
import type { TaskName, Tasks } from './tasks';
import type { TaskReply, TaskRequest } from './worker';

/** Each thread has a heap of its own, so a large machine does not get one for every core. */
const MAX_DEFAULT_THREADS = 8;

export class Workers {
  private readonly pool: Piscina<TaskRequest, TaskReply>;
  private isClosed = false;

  constructor(readonly threads = Math.min(availableParallelism(), MAX_DEFAULT_THREADS)) {
    this.pool = new Piscina({
      filename: packagePath('dist', 'jobs', 'worker.js'),
      name: 'runTask',
      minThreads: threads,
      maxThreads: threads,
      // A thread that blocks while it waits never collects the garbage of its last task.
      atomics: 'disabled',
    });
    // A request ends at its first error, so its other tasks may still reply to a closed pool.
    this.pool.on('error', (error) => this.isClosed || console.error(error));
  }

  async run<Name extends TaskName>(
    name: Name,
    ...args: Parameters<Tasks[Name]>
  ): Promise<ReturnType<Tasks[Name]>> {
    const reply = await this.pool.run({ name, args });
    if ('value' in reply) return reply.value as ReturnType<Tasks[Name]>;
    const { code, message, problems } = reply.refusal;
    throw new DeskError(code, message, problems);
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.pool.destroy();
  }
}
