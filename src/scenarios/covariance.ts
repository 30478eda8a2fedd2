import { cohortGroups } from '../annuity/census';
import { type Contract, contractHorizon } from '../annuity/contract';
import { contractOf, type Projection } from '../annuity/projection';
import { paymentSlot, paymentTime, paymentWindow } from '../annuity/schedule';
import { type AnnuityTerms, shareWeights } from '../annuity/terms';
import { survival } from '../survival/life';

/** Contracts alike enough to share one covariance, weighted by their squared amounts. */
interface ModelPoint {
  readonly contract: Contract;
  weight: number;
  firstFractions: number;
  secondFractions: number;
}

/** Equal for terms within a quarter of a year, and within a point of reversion. */
function likeness(terms: AnnuityTerms): number {
  const quarters = (years: number): number => (years === Infinity ? 0 : Math.ceil(4 * years));
  let key = 2 * terms.frequency + Number(terms.timing === 'ADVANCE');
  key = key * 128 + Math.round(100 * terms.reversion);
  key = key * 128 + Math.round(100 * terms.reversionToFirst);
  key = key * 1024 + quarters(terms.defermentYears);
  key = key * 1024 + quarters(terms.termYears);
  return key * 1024 + quarters(terms.guaranteeYears);
}

function* modelPoints(projection: Projection): Generator<[Contract, number]> {
  const { annualAmount, count } = projection.census.portfolio.columns;
  for (const group of cohortGroups(projection.census)) {
    const points = new Map<number, ModelPoint>();
    for (const policy of group) {
      const weight = count[policy] * annualAmount[policy] ** 2;
      if (weight === 0) continue;
      const contract = contractOf(projection, policy);
      const key = likeness(contract.terms);
      const point = points.get(key) ?? {
        contract,
        weight: 0,
        firstFractions: 0,
        secondFractions: 0,
      };
      point.weight += weight;
      point.firstFractions += weight * contract.first.fraction;
      point.secondFractions += weight * (contract.second?.fraction ?? 0);
      points.set(key, point);
    }
    for (const { contract, weight, firstFractions, secondFractions } of points.values()) {
      const { terms, first, second } = contract;
      const typical = {
        terms,
        first: { survivors: first.survivors, fraction: firstFractions / weight },
        second: second && { survivors: second.survivors, fraction: secondFractions / weight },
      };
      yield [typical, weight];
    }
  }
}

/** Var(I / p) for an indicator I of probability p. Nothing is paid where p is negligible. */
const relativeVariance = (p: number): number => (p > 1e-100 ? 1 / p - 1 : 0);

/**
 * A payment is a combination of three indicators: X alive, Y alive, both alive. Each, divided by
 * its probability, is a martingale, so two payments covary as at the earlier of the times when
 * they become known. `known` sums that covariance over the payments so far, for each indicator.
 */
function addContract(
  covariance: number[][],
  contract: Contract,
  weight: number,
  unitValue: Float64Array,
  settledAt: number,
): void {
  const { terms, first, second } = contract;
  const shares = shareWeights(terms, second !== undefined);
  const window = paymentWindow(terms, contractHorizon(contract));
  const settledX = settledAt === Infinity ? 0 : survival(first, settledAt);
  const settledY = second && settledAt !== Infinity ? survival(second, settledAt) : 1;
  const firstYear = Math.floor(window.first / terms.frequency);
  const known: number[] = [];

  for (let year = firstYear, payment = window.first; payment < window.end; year++) {
    const yearEnd = Math.min((year + 1) * terms.frequency, window.end);
    let [meanX, meanY, meanBoth, knownX, knownY, knownBoth, variance] = [0, 0, 0, 0, 0, 0, 0];
    for (; payment < yearEnd; payment++) {
      const time = payment < window.contingent ? terms.defermentYears : paymentTime(terms, payment);
      const value = unitValue[paymentSlot(terms, payment)] / terms.frequency;
      const pX = survival(first, time);
      const pY = second ? survival(second, time) : 1;
      const onX = value * shares.first * pX;
      const onY = value * shares.second * pY;
      const onBoth = value * shares.joint * pX * pY;
      const vX = relativeVariance(time > settledAt ? settledX : pX);
      const vY = relativeVariance(time > settledAt ? settledY : pY);
      const withX = vX * (onX + onBoth);
      const withY = vY * (onY + onBoth);
      const withBoth = withX + withY + vX * vY * onBoth;
      variance +=
        onX * (2 * knownX + withX) +
        onY * (2 * knownY + withY) +
        onBoth * (2 * knownBoth + withBoth);
      meanX += onX;
      meanY += onY;
      meanBoth += onBoth;
      knownX += withX;
      knownY += withY;
      knownBoth += withBoth;
    }
    const row = covariance[year];
    for (let earlier = firstYear, i = 0; earlier < year; earlier++, i += 3) {
      row[earlier] += weight * (known[i] * meanX + known[i + 1] * meanY + known[i + 2] * meanBoth);
    }
    row[year] += weight * variance;
    known.push(knownX, knownY, knownBoth);
  }
}

/**
 * The covariance between years of the present values paid, as lives die independently on the
 * central scenario. Payments after `settledAt` count for their expectation at that time.
 */
export function individualCovariance(projection: Projection, settledAt: number): number[][] {
  const { years, unitValue } = projection.grid;
  const lower = Array.from({ length: years }, () => new Array<number>(years).fill(0));
  for (const [contract, weight] of modelPoints(projection)) {
    addContract(lower, contract, weight, unitValue, settledAt);
  }
  return lower.map((row, t) => row.map((value, s) => (s <= t ? value : lower[s][t])));
}
