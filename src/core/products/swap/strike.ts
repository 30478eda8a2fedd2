import { annuityFlows, type Flows } from '../../annuity/flows';
import { abated, type Projection } from '../../annuity/projection';
import { badField } from '../../common/errors';
import { discountFactor } from '../../market/curve';
import { orZero, tabulate } from '../../numerics/arrays';
import { type Cover, type Forward, isCorridor, lastYearCovered } from './cover';
import { onFixedLeg } from './fixed-leg';
import {
  type DeathRateNotional,
  floatingValues,
  type StruckCover,
  struckCover,
} from './struck-cover';

export type YearlyFlows = Pick<Flows, 'amount' | 'presentValue'>;

/** The flows that set a cover, for the years covered and before the share. */
interface StrikeFlows {
  readonly fixed: YearlyFlows;
  readonly floating: YearlyFlows;
  readonly attachment?: YearlyFlows;
  readonly detachment?: YearlyFlows;
  readonly deathRate?: DeathRateNotional;
}

/** The expected annuities on the table abated by `abatement`. */
export function abatedFlows(projection: Projection, abatement: number): Flows {
  return annuityFlows(abated(projection, abatement));
}

function fixedFlows(underlying: Projection, central: Flows, cover: Cover): Flows {
  const fixed = 'fixedLegMortality' in cover ? onFixedLeg(underlying, cover) : underlying;
  return fixed === underlying ? central : annuityFlows(fixed);
}

function checkMaturity({ grid }: Projection, { underlying, termYears }: Cover): void {
  if (underlying.kind !== 'INDEX' || !underlying.isForward || Number(termYears) < grid.years)
    return;
  throw badField(
    'termYears',
    `is ${termYears}, but the index's table closes after ${grid.years} years. ` +
      'Shorten the term, or take a younger cohort.',
  );
}

function forwardFlows(underlying: Projection, central: Flows, forward: Forward): StrikeFlows {
  const { kind, waitingYears, fixedRate, underlying: index } = forward;
  const years = waitingYears + 1;
  const discount = (time: number): number => discountFactor(underlying.basis.curve, time);
  const atEnd = index.notional * discount(years);
  const deathRate =
    kind === 'Q_FORWARD' ? { atStart: index.notional * discount(waitingYears), atEnd } : undefined;
  const valueOn = ({ presentValue }: Flows): number =>
    floatingValues({ fixed: new Float64Array(years), deathRate }, presentValue)[waitingYears];
  const legOf = (value: number): YearlyFlows => {
    const presentValue = new Float64Array(years).fill(value, waitingYears);
    return { presentValue, amount: presentValue.map((own) => own / discount(years)) };
  };
  const fixed =
    fixedRate === undefined ? valueOn(fixedFlows(underlying, central, forward)) : fixedRate * atEnd;
  return { fixed: legOf(fixed), floating: legOf(valueOn(central)), deathRate };
}

function flowsOf(underlying: Projection, central: Flows, cover: Cover): StrikeFlows {
  if (cover.kind === 'S_FORWARD' || cover.kind === 'Q_FORWARD') {
    return forwardFlows(underlying, central, cover);
  }
  const expected = fixedFlows(underlying, central, cover);
  const years = Math.min(
    Math.max(underlying.grid.years, expected.amount.length),
    lastYearCovered(cover),
  );
  const covered = (flows: Flows): YearlyFlows => {
    const within = (values: Float64Array): Float64Array =>
      tabulate(years, (year) => (year < cover.waitingYears ? 0 : orZero(values, year)));
    return { amount: within(flows.amount), presentValue: within(flows.presentValue) };
  };
  const legs = { fixed: covered(expected), floating: covered(central) };
  if (!isCorridor(cover)) return legs;
  const [attachment, detachment] = [cover.attachment, cover.detachment].map((abatement) =>
    abatement === undefined ? undefined : covered(abatedFlows(underlying, abatement)),
  );
  return { ...legs, attachment, detachment };
}

/** `central` is the underlying's own annuity flows, which every caller already has. */
export function strike(
  underlying: Projection,
  central: Flows,
  cover: Cover,
): StrikeFlows & { readonly struck: StruckCover } {
  checkMaturity(underlying, cover);
  const flows = flowsOf(underlying, central, cover);
  const struck = struckCover({
    kind: cover.kind,
    share: cover.share,
    waitingYears: cover.waitingYears,
    fixed: flows.fixed.presentValue,
    attachment: flows.attachment?.presentValue,
    detachment: flows.detachment?.presentValue,
    deathRate: flows.deathRate,
  });
  return { ...flows, struck };
}
