import {
  benefitTerms,
  type CohortAssignment,
  cohortGroups,
  recallList,
} from '../annuity/cohort-assignment';
import { endOfMemberIn } from '../annuity/members';
import type { BenefitTerms } from '../annuity/terms';

/** Members alike enough to share their moments. */
export interface ModelPoint {
  /** The first policy of each kind of benefit that they have. */
  readonly policies: readonly number[];
  /** The sums of their amounts, squared amounts and cubed amounts, each over all a member's benefits. */
  readonly amounts: number;
  readonly weight: number;
  readonly cubes: number;
  /** Means, weighted by squared amounts. */
  readonly firstFraction: number;
  readonly secondFraction: number;
  /**
   * Amounts of each kind. The first is the members' mean mix, for an amount of 1. Members with these
   * mixes, one each and of weight 1, have together the covariances of the real ones over `weight`.
   */
  readonly mixes: readonly (readonly number[])[];
}

/** Equal for terms within a quarter of a year, and within a point of reversion. */
function likeness(terms: BenefitTerms): number {
  const quarters = (years: number): number => (years === Infinity ? 0 : Math.ceil(4 * years));
  let key = 2 * (2 * terms.frequency + Number(terms.timing === 'ADVANCE')) + terms.whileBoth;
  key = key * 128 + Math.round(100 * terms.reversion);
  key = key * 128 + Math.round(100 * terms.reversionToFirst);
  key = key * 1024 + quarters(terms.defermentYears);
  key = key * 1024 + quarters(terms.termYears);
  return key * 1024 + quarters(terms.guaranteeYears);
}

/** A point's work grows with the cube of its kinds, so one with this many takes no more members. */
const MOST_KINDS = 24;
const NEGLIGIBLE = 1e-14;
const ONE_KIND = [[1]];

/** Vectors whose outer products add up to a matrix, given by its lower triangle (pivoted Cholesky). */
function factorsOf(matrix: number[][]): number[][] {
  const factors: number[][] = [];
  for (;;) {
    const pivot = matrix.reduce((best, row, i) => (row[i] > matrix[best][best] ? i : best), 0);
    const size = matrix[pivot][pivot];
    if (size < NEGLIGIBLE) return factors;
    // What earlier factors left of a row is only rounding, and a zero saves work.
    const factor = matrix.map((row, i) =>
      row[i] < NEGLIGIBLE ? 0 : (row[pivot] ?? matrix[pivot][i]) / Math.sqrt(size),
    );
    matrix.forEach((row, i) => row.forEach((_, j) => (row[j] -= factor[i] * factor[j])));
    factors.push(factor);
  }
}

class Members {
  readonly policies: number[] = [];
  private readonly likenesses: number[] = [];
  private readonly paths: number[] = [];
  /** Of the members' amounts in two kinds, summed: a lower triangle. */
  private readonly products: number[][] = [];
  private amounts = 0;
  private weight = 0;
  private cubes = 0;
  private firstFractions = 0;
  private secondFractions = 0;

  kindOf(policy: number, like: number, path: number): number {
    const { likenesses, paths } = this;
    for (let kind = 0; kind < paths.length; kind++) {
      if (likenesses[kind] === like && paths[kind] === path) return kind;
    }
    likenesses.push(like);
    this.products.push(Array<number>(paths.push(path)).fill(0));
    return this.policies.push(policy) - 1;
  }

  /** The member has `size` benefits, of these kinds and amounts. */
  add(kinds: number[], amounts: number[], size: number, count: number, x: number, y: number): void {
    let total = 0;
    for (let i = 0; i < size; i++) {
      total += amounts[i];
      const row = this.products[kinds[i]];
      for (let j = 0; j < size; j++) {
        if (kinds[j] <= kinds[i]) row[kinds[j]] += count * amounts[i] * amounts[j];
      }
    }
    const weight = count * total * total;
    this.amounts += count * total;
    this.weight += weight;
    this.cubes += weight * total;
    this.firstFractions += weight * x;
    this.secondFractions += weight * y;
  }

  private mixes(): number[][] {
    const { products, weight } = this;
    if (products.length === 1) return ONE_KIND;
    const mean = products.map(
      (row, i) => products.reduce((total, other, j) => total + (row[j] ?? other[i]), 0) / weight,
    );
    const rest = products.map((row, i) => row.map((own, j) => own / weight - mean[i] * mean[j]));
    return [mean, ...factorsOf(rest)];
  }

  point(): ModelPoint {
    const { policies, amounts, weight, cubes } = this;
    const firstFraction = this.firstFractions / weight;
    const secondFraction = this.secondFractions / weight;
    return { policies, amounts, weight, cubes, firstFraction, secondFraction, mixes: this.mixes() };
  }
}

function* groupAlike(assignment: CohortAssignment): Generator<ModelPoint> {
  const { portfolio, first, second } = assignment;
  const { annualAmount, count } = portfolio.columns;
  // Those of the member in hand, by benefit.
  const [policies, likenesses, paths, kinds, amounts] = [0, 1, 2, 3, 4].map((): number[] => []);
  for (const group of cohortGroups(assignment)) {
    const points = new Map<number, Members>();
    for (let start = 0, end; start < group.length; start = end) {
      end = endOfMemberIn(portfolio, group, start);
      let [size, key, isAssumed] = [0, 0, false];
      for (let i = start; i < end; i++) {
        if (annualAmount[group[i]] === 0) continue;
        const terms = benefitTerms(assignment, group[i]);
        likenesses[size] = likeness(terms);
        // Two sets of terms with one key share a point, which only costs time.
        if (likenesses.indexOf(likenesses[size]) === size) key = (key + likenesses[size]) % 2 ** 51;
        isAssumed = terms.married < 1;
        paths[size] = terms.growthPath;
        amounts[size] = annualAmount[group[i]];
        policies[size++] = group[i];
      }
      if (size === 0) continue;
      key = 2 * key + Number(isAssumed);
      let members = points.get(key);
      if (!members || members.policies.length >= MOST_KINDS) {
        if (members) yield members.point();
        points.set(key, (members = new Members()));
      }
      for (let i = 0; i < size; i++)
        kinds[i] = members.kindOf(policies[i], likenesses[i], paths[i]);
      const lead = group[start];
      members.add(kinds, amounts, size, count[lead], first.fraction[lead], second.fraction[lead]);
    }
    for (const members of points.values()) yield members.point();
  }
}

export function modelPoints(assignment: CohortAssignment): Iterable<ModelPoint> {
  return recallList(assignment, 'model points', [], () => groupAlike(assignment));
}
