import type { Link } from './links';

/** A function of an age's distance from the mean age fitted, and of the variance of those ages. */
type AgeShape = (distance: number, variance: number) => number;

/** eta(x, t) = a(x) + the sum of b(x) k(t) over the period terms + g(t - x). */
export interface Specification {
  /** The link on which the model was published. */
  readonly link: Link;
  readonly hasAgeLevel: boolean;
  /** The b of each period term, or one term whose b is estimated. */
  readonly shapes: readonly AgeShape[] | 'estimated';
  /** g holds no polynomial of this degree in the year of birth. Undefined: there is no g. */
  readonly cohortDegree?: number;
}

const level: AgeShape = () => 1;
const slope: AgeShape = (distance) => distance;
const curvature: AgeShape = (distance, variance) => distance ** 2 - variance;
const youth: AgeShape = (distance) => -distance;
const youthOnly: AgeShape = (distance) => Math.max(-distance, 0);

const LEE_CARTER: Specification = { link: 'LOG', hasAgeLevel: true, shapes: 'estimated' };

const MODELS = {
  LEE_CARTER_POISSON: LEE_CARTER,
  LEE_CARTER_SVD: LEE_CARTER,
  CBD: { link: 'LOGIT', hasAgeLevel: false, shapes: [level, slope] },
  APC: { link: 'LOG', hasAgeLevel: true, shapes: [level], cohortDegree: 1 },
  M7: { link: 'LOGIT', hasAgeLevel: false, shapes: [level, slope, curvature], cohortDegree: 2 },
  PLAT: { link: 'LOG', hasAgeLevel: true, shapes: [level, youth, youthOnly], cohortDegree: 2 },
  PLAT_REDUCED: { link: 'LOG', hasAgeLevel: true, shapes: [level, youth], cohortDegree: 2 },
  RENSHAW_HABERMAN: { ...LEE_CARTER, cohortDegree: 1 },
  RENSHAW_HABERMAN_UNCONSTRAINED: { ...LEE_CARTER, cohortDegree: 0 },
  // Each of its two steps.
  LI_LEE: { ...LEE_CARTER },
} satisfies Record<string, Specification>;

export type ModelKind = keyof typeof MODELS;
export const SPECIFICATIONS: Record<ModelKind, Specification> = MODELS;
/** The kinds that are fitted on one population. */
export const MODEL_KINDS = Object.keys(MODELS).filter((kind) => kind !== 'LI_LEE') as ModelKind[];

export type LeeCarterKind = 'LEE_CARTER_POISSON' | 'LEE_CARTER_SVD';

export function isLeeCarter(kind: ModelKind): kind is LeeCarterKind {
  return SPECIFICATIONS[kind] === LEE_CARTER;
}
