import { checkedDate } from '../common/dates';
import { checkEach, checkOptional, RATE, wholeNumber } from '../common/rules';
import { checkCurve, type Curve, discountFactor } from '../market/curve';
import { checkInflation, type Inflation } from '../market/inflation';
import { tabulate } from '../numerics/arrays';
import { checkMortality, type Mortality } from '../survival/mortality';
import type { MortalityTable } from '../survival/table';
import { checkClasses, type MortalityClass } from './classes';
import { checkIncreaseRules, type IncreaseRule } from './increase-rules';
import { growthPaths, type IncreaseBasis, REVALUATION_ALONE } from './increases';
import { SLOTS, slotTime } from './schedule';
import { checkSpouses, type SpouseAssumption } from './spouses';

/** The assumptions on which a portfolio is valued. */
export interface Basis<Table = MortalityTable, Rates = Curve, Amount = number> {
  /** YYYY-MM-DD. */
  readonly valuationDate: string;
  readonly mortality: Mortality<Table>;
  readonly curve: Rates;
  /** The growth in each projection year of payments that have no rule. The last rate repeats. */
  readonly revaluation?: readonly number[];
  readonly inflation?: readonly Inflation<Rates>[];
  /** The rules that a portfolio names. Without the list, its increases are not read at all. */
  readonly increases?: readonly IncreaseRule[];
  /** 1 to 12. Default: each increase applies to a whole projection year. */
  readonly increaseMonth?: number;
  readonly spouses?: SpouseAssumption;
  /** That of second lives. Default: the member's. */
  readonly spouseMortality?: Mortality<Table>;
  readonly classes?: readonly MortalityClass<Table, Amount>[];
}

/** The part of a basis that says who is alive. */
export type MemberBasis<Table = MortalityTable, Amount = number> = Pick<
  Basis<Table, never, Amount>,
  'valuationDate' | 'mortality' | 'spouses' | 'spouseMortality' | 'classes'
>;

export function checkBasis(basis: Basis): void {
  const { inflation = [], spouses, spouseMortality } = basis;
  checkedDate('basis.valuationDate', basis.valuationDate);
  checkMortality('basis.mortality', basis.mortality);
  checkCurve('basis.curve', basis.curve);
  checkEach('basis.revaluation', basis.revaluation ?? [], RATE);
  checkInflation('basis.inflation', inflation);
  checkIncreaseRules('basis.increases', basis.increases ?? [], inflation);
  checkOptional('basis.increaseMonth', basis.increaseMonth, wholeNumber(1, 12));
  if (spouses) checkSpouses('basis.spouses', spouses);
  if (spouseMortality) checkMortality('basis.spouseMortality', spouseMortality);
  checkClasses('basis.classes', basis.classes ?? []);
}

/** The financial side of a basis, laid on the slots where payments can fall. */
export interface PaymentGrid {
  readonly years: number;
  /** By growth path and slot: what a payment of 1 has grown to. */
  readonly growth: readonly Float64Array[];
  /** By growth path and slot: the present value of a payment of 1, once grown. */
  readonly unitValue: readonly Float64Array[];
  /** By year: the discount factor at its middle. */
  readonly midYearDiscount: Float64Array;
}

export function paymentGrid(
  basis: Pick<Basis, 'curve'> & Partial<IncreaseBasis>,
  years: number,
  increases = REVALUATION_ALONE,
): PaymentGrid {
  const { curve } = basis;
  const growth = growthPaths(increases, basis, years);
  const discount = tabulate(years * SLOTS, (slot) => discountFactor(curve, slotTime(slot)));
  return {
    years,
    growth,
    unitValue: growth.map((path) => path.map((grown, slot) => grown * discount[slot])),
    midYearDiscount: tabulate(years, (year) => discountFactor(curve, year + 0.5)),
  };
}
