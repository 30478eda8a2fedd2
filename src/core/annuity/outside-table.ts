import { DeskError, listSome, type RowProblem } from '../common/errors';
import type { CohortAssignment } from './cohort-assignment';
import { endOfMember } from './members';
import { NO_LIFE, policyLabel, type Portfolio } from './portfolio';

const MOST_IN_MESSAGE = 20;
const MOST_PROBLEMS = 10_000;

/** How a message points at one of a policy's lives. */
export function lifeLabel(portfolio: Portfolio, policy: number, isSecond: boolean): string {
  const isNamed = portfolio.columns.secondBirthDate[policy] !== NO_LIFE;
  const role = isNamed ? ', second life' : ', assumed spouse';
  return policyLabel(portfolio, policy) + (isSecond ? role : '');
}

/** A life that cannot be valued, and why. */
export interface RefusedLife {
  readonly policy: number;
  readonly isSecond: boolean;
  readonly error: DeskError;
}

/** One error for all of them, in the order of the file. Its code and path are those of the first. */
export function refusalOf(portfolio: Portfolio, lives: RefusedLife[], what: string): DeskError {
  const { line } = portfolio.columns;
  lives.sort((a, b) => line[a.policy] - line[b.policy]);
  const problems = lives.slice(0, MOST_PROBLEMS).map(({ policy, isSecond, error }): RowProblem => ({
    line: line[policy],
    message: `${lifeLabel(portfolio, policy, isSecond)}: ${error.message}`,
  }));
  const [first, ...others] = lives.map((_, i) => problems[i]?.message ?? '');
  const { code, inputPath } = lives[0].error;
  if (others.length === 0) return new DeskError(code, first, undefined, inputPath);
  const rest = `In all, ${lives.length} lives are ${what}. The others:\n${listSome(others, MOST_IN_MESSAGE, '\n')}`;
  return new DeskError(code, `${first}\n${rest}`, problems, inputPath);
}

/** `errors` says, by cohort, why its table has no rates for it. */
export function outsideTable(
  { source, first, second }: CohortAssignment,
  errors: ReadonlyMap<number, DeskError>,
): DeskError {
  const { size, columns } = source;
  const lives: RefusedLife[] = [];
  for (let policy = 0; policy < size; policy = endOfMember(columns.member, policy, size)) {
    for (const own of [first, second]) {
      const error = errors.get(own.cohort[policy]);
      if (error) lives.push({ policy, isSecond: own === second, error });
    }
  }
  return refusalOf(source, lives, 'outside their tables');
}
