import { sum } from '../../numerics/arrays';
import { integrate } from '../../numerics/quadrature';
import { fitFailed } from '../cells';
import { AgeBasis, forceAt, type Profile, SLOT } from './laws';
import { factored } from './maximum';
import type { Regression } from './regression';

/** Lives of several profiles, with shares that add up to 1. */
export type Mixture = readonly { readonly profile: Profile; readonly share: number }[];

/** A regression's mortality at its central year, and how wrong it may be. */
export class FittedLaw {
  readonly coefficients: Float64Array;
  /** By parameter. */
  readonly slots: readonly number[];
  private readonly basis: AgeBasis;
  /** Cholesky's root of the covariance, by row. */
  private readonly root: Float64Array;

  constructor({ parameters, covariance, hermiteAges }: Regression) {
    let next = SLOT.FACTORS;
    this.slots = parameters.map(({ kind }) => (kind === 'FACTOR' ? next++ : SLOT[kind]));
    this.coefficients = new Float64Array(next);
    parameters.forEach(({ estimate }, j) => (this.coefficients[this.slots[j]] = estimate));
    this.basis = new AgeBasis(hermiteAges);
    const root = factored(covariance, [...parameters.keys()]);
    if (!root)
      throw fitFailed(
        'The factors are too nearly collinear for their errors to be drawn. Leave one out.',
      );
    this.root = root.lower;
  }

  /** The mean force over a year of age. */
  force(mixture: Mixture, age: number): number {
    const at = (x: number): number =>
      sum(
        mixture.map(
          ({ profile, share }) => share * forceAt(this.basis, this.coefficients, profile, x).force,
        ),
      );
    return integrate(at, age, age + 1);
  }

  /** What each of the independent normal factors behind the parameters adds to ln mu, in a year of age. */
  loadings(mixture: Mixture, age: number): number[] {
    const { slots, root } = this;
    const points = mixture.map(({ profile, share }) => ({
      share,
      ...forceAt(this.basis, this.coefficients, profile, age + 0.5),
    }));
    const force = sum(points.map((point) => point.share * point.force));
    const gradient = slots.map(
      (slot) => sum(points.map((point) => point.share * point.gradient[slot])) / force,
    );
    return slots.map((_, k) => sum(gradient.map((slope, j) => slope * root[j * slots.length + k])));
  }
}
