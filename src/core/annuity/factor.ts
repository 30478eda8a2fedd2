import { at, badField } from '../common/errors';
import { check, checkChoice } from '../common/rules';
import { checkCurve, type Curve } from '../market/curve';
import { checkLife, type Life, survivalCurve, type SurvivalCurve } from '../survival/life';
import { checkMortality, type Mortality } from '../survival/mortality';
import { paymentGrid } from './basis';
import { annuityValue, contractHorizon } from './contract';
import { type AnnuityTerms, plainBenefit, TERM_RULES, TIMINGS, withDefaults } from './terms';

/** An annuity of 1 a year. By default it is paid yearly in arrears, at once and for life. */
export interface Annuity extends Partial<AnnuityTerms> {
  readonly life: Life;
  readonly secondLife?: Life;
}

/** The basis for a contract whose lives are given by age, and which needs no date. */
export interface LifeBasis {
  readonly mortality: Mortality;
  readonly curve: Curve;
}

export function checkLifeBasis({ mortality, curve }: LifeBasis): void {
  checkMortality('mortality', mortality);
  checkCurve('curve', curve);
}

/** The survival curve of a life that the user gave in the argument `name`. */
export function checkedSurvival(name: string, life: Life, mortality: Mortality): SurvivalCurve {
  checkLife(name, life);
  return at({ label: name, input: 'mortality' }, () => survivalCurve(mortality, life));
}

export function checkTerms(terms: AnnuityTerms, twoLives: boolean): void {
  for (const name of Object.keys(TERM_RULES) as (keyof typeof TERM_RULES)[]) {
    check(name, terms[name], TERM_RULES[name]);
  }
  checkChoice('timing', terms.timing, TIMINGS);
  if (terms.reversion > 0 && !twoLives) {
    throw badField('reversion', `is ${terms.reversion}, but there is no second life. Add one.`);
  }
}

/** The present value of 1 a year, on one life or two. */
export function annuityFactor(annuity: Annuity, basis: LifeBasis): number {
  const { life, secondLife } = annuity;
  const terms = withDefaults(annuity);
  checkLifeBasis(basis);
  checkTerms(terms, secondLife !== undefined);
  const contract = {
    terms: plainBenefit(terms),
    first: checkedSurvival('life', life, basis.mortality),
    second: secondLife && checkedSurvival('secondLife', secondLife, basis.mortality),
  };
  return annuityValue(contract, paymentGrid(basis, contractHorizon(contract)));
}
