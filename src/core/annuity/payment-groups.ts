import { partition } from '../numerics/groups';
import { benefitTerms, type CohortAssignment, cohortGroups, recallList } from './cohort-assignment';
import { NO_COHORT } from './cohorts';
import { paymentSlot, paymentWindow } from './schedule';
import { shareWeights } from './terms';

/**
 * The places of a payment group's whole numbers: the months between its payments, the first slot of a year
 * that they use, and the slots of its first payment and of the one that would follow its last.
 */
export const TERM = { step: 0, firstSlot: 1, from: 2, to: 3, size: 4 } as const;
/** The places of its other figures: each life's fraction, and one payment's part on each. */
export const FIGURE = { x: 0, y: 1, onFirst: 2, onSecond: 3, onBoth: 4, size: 5 } as const;

/**
 * What a cohort, or a pair of cohorts, pays on one growth path while its lives last, packed to be
 * read fast on any table. Single lives, or assumed couples, with one birthday and the same payments make one group.
 */
export interface PaymentGroups {
  readonly firstCohort: number;
  readonly secondCohort: number;
  readonly growthPath: number;
  readonly terms: Uint16Array;
  readonly figures: Float64Array;
}

/** By hash: the latest group that a policy might join. Missing one costs only time. */
const latest = new Int32Array(2 ** 13);

function pack(assignment: CohortAssignment, group: Uint32Array, years: number): PaymentGroups {
  const { portfolio, first, second } = assignment;
  const { annualAmount, count } = portfolio.columns;
  const secondCohort = second.cohort[group[0]];
  const isSingle = secondCohort === NO_COHORT;
  const terms = new Uint16Array(group.length * TERM.size);
  const figures = new Float64Array(group.length * FIGURE.size);
  let size = 0;
  const mayShare = isSingle || first.fraction[group[0]] === second.fraction[group[0]];
  if (mayShare) latest.fill(-1);
  for (let i = 0; i < group.length; i++) {
    const policy = group[i];
    const own = benefitTerms(assignment, policy);
    const { contingent, end } = paymentWindow(own, years);
    if (end === contingent) continue;
    const { frequency } = own;
    const step = 12 / frequency;
    const firstSlot = paymentSlot(own, 0);
    const from = paymentSlot(own, contingent);
    const to = paymentSlot(own, end);
    const x = first.fraction[policy];
    const hash = (((x * 366) | 0) + 367 * (step + 31 * from + 7 * to)) & (latest.length - 1);
    let paymentGroup = mayShare ? latest[hash] : -1;
    let t = paymentGroup * TERM.size;
    const isAlike =
      paymentGroup >= 0 &&
      figures[paymentGroup * FIGURE.size + FIGURE.x] === x &&
      figures[paymentGroup * FIGURE.size + FIGURE.y] === second.fraction[policy] &&
      terms[t + TERM.step] === step &&
      terms[t + TERM.firstSlot] === firstSlot &&
      terms[t + TERM.from] === from &&
      terms[t + TERM.to] === to;
    if (!isAlike) {
      latest[hash] = paymentGroup = size++;
      t = paymentGroup * TERM.size;
      terms[t + TERM.step] = step;
      terms[t + TERM.firstSlot] = firstSlot;
      terms[t + TERM.from] = from;
      terms[t + TERM.to] = to;
    }
    const f = paymentGroup * FIGURE.size;
    const amount = (annualAmount[policy] * count[policy]) / frequency;
    const shares = shareWeights(own, !isSingle);
    figures[f + FIGURE.x] = x;
    figures[f + FIGURE.y] = second.fraction[policy];
    figures[f + FIGURE.onFirst] += amount * shares.first;
    figures[f + FIGURE.onSecond] += amount * shares.second;
    figures[f + FIGURE.onBoth] += amount * shares.joint;
  }
  const isFull = size === group.length;
  return {
    firstCohort: first.cohort[group[0]],
    secondCohort,
    growthPath: assignment.growthPath?.[group[0]] ?? 0,
    terms: isFull ? terms : terms.slice(0, size * TERM.size),
    figures: isFull ? figures : figures.slice(0, size * FIGURE.size),
  };
}

/** The payment groups of each cohort or pair of cohorts, within a projection of so many years. */
export function paymentGroupsOf(
  assignment: CohortAssignment,
  years: number,
): Iterable<PaymentGroups> {
  return recallList(assignment, 'payment groups', [[years]], function* () {
    const { growthPath } = assignment;
    for (const group of cohortGroups(assignment)) {
      const parts = growthPath
        ? partition(group, (policy) => growthPath[policy]).values()
        : [group];
      for (const part of parts) yield pack(assignment, part, years);
    }
  });
}
