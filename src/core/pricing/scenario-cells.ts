import { project } from '../annuity/projection';
import { sum } from '../numerics/arrays';
import { underlyingOf } from '../products/swap/underlying';
import { largeMembers } from '../simulation/large-members';
import { CELLS_A_DRAW } from '../simulation/plan';
import type { QuoteTerms } from './quote';

export interface ScenarioCells {
  readonly ofCohorts: number;
  /** Of the members drawn one by one. */
  readonly ofDraws: number;
}

/** The least that one scenario of a quote computes, found without planning it. */
export function scenarioCells({ portfolio, basis, cover, simulation }: QuoteTerms): ScenarioCells {
  const projection = underlyingOf(project(portfolio, basis), cover.underlying);
  const draws = cover.underlying.kind !== 'INDEX' && simulation.risks.includes('INDIVIDUAL');
  const { count } = projection.assignment.portfolio.columns;
  const drawn = draws ? largeMembers(projection).map(([policy]) => count[policy]) : [];
  return {
    ofCohorts: sum(projection.rates.map(({ length }) => length)),
    ofDraws: CELLS_A_DRAW * sum(drawn),
  };
}
