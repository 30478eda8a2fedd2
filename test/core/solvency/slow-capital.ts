// Capital computed policy by policy and payment by payment. It shares no code with src.
import {
  lAt,
  shareOf,
  SLOW_YEARS,
  slowDiscount,
  slowLives,
  slowPayments,
  slowSurvivors,
} from '../../support/slow';

export const zeros = () => new Array(SLOW_YEARS).fill(0);

/** Each life's survival, with every rate but the closing one changed by `change(q, age, j, fraction)`. */
export function survivals(policy, basis, kept = 1, change = undefined) {
  return slowLives(policy, basis, kept).map(({ rates, fraction, age }) => {
    const l = slowSurvivors(
      rates.map((q, j) => (q === 1 || !change ? q : change(q, age + j, j, fraction))),
    );
    return (u) => lAt(l, fraction + u) / lAt(l, fraction);
  });
}

/** One policy's present values when its lives follow `pX` and `pY`. */
export function valueOn(
  policy,
  basis,
  [pX, pY]: ((u: number) => number)[],
  payments = slowPayments(policy, basis),
) {
  const {
    count = 1,
    married = 1,
    deathBenefit = 0,
    defermentYears = 0,
    termYears = Infinity,
  } = policy;
  const annuities = zeros();
  let total = 0;
  for (const { year, value, observed } of payments) {
    const paid = count * value * shareOf(policy, pX(observed), married * pY?.(observed));
    annuities[year] += paid;
    total += paid;
  }
  const end = defermentYears + termYears;
  for (let year = 0; deathBenefit > 0 && year < Math.min(end, SLOW_YEARS); year++) {
    const dying = pX(year) - pX(Math.min(year + 1, end));
    total += count * deathBenefit * dying * slowDiscount(basis.curve, year + 0.5);
  }
  return { annuities, total };
}

/**
 * The shock started after `t` years: the present value of the gross SCR, and by year that of the
 * payments that `isCovered` keeps, unshocked and shocked.
 */
export function slowLateShock(policies, basis, t, { drift = 0, isCovered = undefined } = {}) {
  const result = { gross: 0, before: zeros(), after: zeros() };
  const benefits = policies.map((policy) => {
    const unshocked = survivals(policy, basis, 1 - drift);
    const late = survivals(policy, basis, 0.8 * (1 - drift)).map(
      (shocked, i) => (u) =>
        u <= t || unshocked[i](t) === 0
          ? unshocked[i](u)
          : (unshocked[i](t) * shocked(u)) / shocked(t),
    );
    const payments = slowPayments(policy, basis);
    const rise =
      valueOn(policy, basis, late, payments).total -
      valueOn(policy, basis, unshocked, payments).total;
    return { policy, unshocked, late, payments, rise };
  });
  for (const { policy, unshocked, late, payments, rise } of benefits) {
    const ofMember = benefits.filter(
      (other) =>
        other.policy === policy || (policy.lifeId && other.policy.lifeId === policy.lifeId),
    );
    const isShocked = ofMember.reduce((sum, own) => sum + own.rise, 0) > 0;
    if (isShocked) result.gross += rise;
    const covered = payments.filter((payment) => isCovered?.(policy, payment) ?? true);
    const add = (into, lives) =>
      valueOn(policy, basis, lives, covered).annuities.forEach(
        (paid, year) => (into[year] += paid),
      );
    add(result.before, unshocked);
    add(result.after, isShocked ? late : unshocked);
  }
  return result;
}
