import type { Basis } from '../annuity/basis';
import type { MortalityStress } from '../annuity/mortality-stress';
import { YEARLY_SHIFT } from '../annuity/valuation';
import { check, type Rule } from '../common/rules';
import { raisedInflation } from '../market/inflation';
import { sum } from '../numerics/arrays';
import { RISK_SOURCES, type RiskSource, type Simulation } from '../simulation/simulation';
import { ABATEMENT } from '../survival/mortality';

export type PriceSource = RiskSource | 'LEVEL';

export function sourcesOf({ risks, levelVolatility }: Simulation): PriceSource[] {
  const listed = RISK_SOURCES.filter((risk) => risks.includes(risk));
  return levelVolatility > 0 ? [...listed, 'LEVEL'] : listed;
}

/** The simulation with some of its sources: bit i of `subset` keeps the i-th. */
export function withSources(simulation: Simulation, subset: number): Simulation {
  const kept = sourcesOf(simulation).filter((_, i) => subset & (1 << i));
  return {
    ...simulation,
    risks: kept.filter((source) => source !== 'LEVEL'),
    levelVolatility: kept.includes('LEVEL') ? simulation.levelVolatility : 0,
  };
}

export interface PriceSplit {
  readonly withoutRisk: number;
  readonly sources: readonly { source: PriceSource; alone: number; contribution: number }[];
}

const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

/** Shapley's split: what each source adds, averaged over every order of adding them. */
export function splitPrice(
  sources: readonly PriceSource[],
  bySubset: readonly number[],
): PriceSplit {
  const count = sources.length;
  const weightOf = (subset: number): number => {
    const size = sources.filter((_, i) => subset & (1 << i)).length;
    return (factorial(size) * factorial(count - size - 1)) / factorial(count);
  };
  return {
    withoutRisk: bySubset[0],
    sources: sources.map((source, i) => ({
      source,
      alone: bySubset[1 << i] - bySubset[0],
      contribution: sum(
        bySubset.map((price, subset) =>
          subset & (1 << i) ? 0 : weightOf(subset) * (bySubset[subset | (1 << i)] - price),
        ),
      ),
    })),
  };
}

export type Assumption = 'RATES' | 'REVALUATION' | 'INFLATION' | 'TABLE_LEVEL' | 'TREND';

export interface Shift {
  readonly assumption: Assumption;
  readonly shift: number;
}

export const DEFAULT_SHIFTS: readonly Shift[] = [
  { assumption: 'RATES', shift: 0.01 },
  { assumption: 'REVALUATION', shift: 0.01 },
  { assumption: 'TABLE_LEVEL', shift: 0.05 },
  { assumption: 'TREND', shift: 0.005 },
];

export function checkShift(name: string, { assumption, shift }: Shift): void {
  const rule: Rule = assumption === 'TABLE_LEVEL' ? ABATEMENT : YEARLY_SHIFT;
  check(`${name}.shift`, shift, rule);
}

/** Rates, revaluation and inflation move both legs. Mortality moves the lives, and leaves the contract as struck. */
export function applyShift(
  basis: Basis,
  { assumption, shift }: Shift,
): { basis: Basis; stress: MortalityStress } {
  const raise = (rates: readonly number[]): number[] => rates.map((rate) => rate + shift);
  switch (assumption) {
    case 'RATES':
      return {
        basis: { ...basis, curve: { spotRates: raise(basis.curve.spotRates) } },
        stress: {},
      };
    case 'REVALUATION': {
      const revaluation = raise(basis.revaluation?.length ? basis.revaluation : [0]);
      return { basis: { ...basis, revaluation }, stress: {} };
    }
    case 'INFLATION':
      return {
        basis: { ...basis, inflation: raisedInflation(basis.inflation ?? [], shift) },
        stress: {},
      };
    case 'TABLE_LEVEL':
      return { basis, stress: { drift: shift } };
    case 'TREND':
      return { basis, stress: { improvement: shift } };
  }
}
