import type { Computation, Step, Task } from '../core/common/computation';
import { runBlocks } from './blocks';
import { CORE_TASKS } from './core-tasks';
import { takeTurn } from './event-loop';
import type { TaskName, Tasks } from './tasks';
import type { Workers } from './workers';

const NAMES = new Map<unknown, string>(
  Object.entries(CORE_TASKS).map(([name, work]) => [work, name]),
);

/** A thread cannot be sent a function, only its name. */
function nameOf(work: Task): TaskName {
  const name = NAMES.get(work);
  if (name === undefined) throw new Error(`${work.name} is not listed in CORE_TASKS.`);
  return name as TaskName;
}

function take(workers: Workers, step: Step): unknown {
  switch (step.kind) {
    case 'TASK':
      return workers.run(nameOf(step.task), ...(step.args as Parameters<Tasks[TaskName]>));
    case 'BLOCKS':
      return runBlocks(workers, nameOf(step.task), step.blocks, step.args);
    case 'TOGETHER':
      return Promise.all(step.parts.map((part) => computeOn(workers, part)));
    case 'ONCE':
      return (step.outcome ??= { value: computeOn(workers, step.start()) }).value;
  }
}

/** Runs a computation with each of its steps on the threads, within the current budget. */
export async function computeOn<Result>(
  workers: Workers,
  computation: Computation<Result>,
): Promise<Result> {
  let state = computation.next();
  while (!state.done) {
    state = await Promise.resolve(take(workers, state.value))
      .finally(takeTurn)
      .then(
        (value) => computation.next(value),
        (error) => computation.throw(error),
      );
  }
  return state.value;
}
