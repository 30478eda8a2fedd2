import { risingWarning } from '../fit-warnings';
import { KANNISTO_AGES } from '../kannisto';
import type { FittedModel } from '../projection';
import type { Terms } from '../terms';
import { consistencyWarnings } from './consistency';
import {
  checkedParameters,
  type GivenLiLeeParameters,
  type LiLeeParameters,
  type LiLeePopulation,
} from './parameters';

/** The four models that one set of parameters gives. */
export interface LiLeeModels {
  readonly parameters: LiLeeParameters;
  /** The country's. */
  readonly male: FittedModel;
  readonly female: FittedModel;
  readonly groupMale: FittedModel;
  readonly groupFemale: FittedModel;
}

export const LI_LEE_MODELS = ['male', 'female', 'groupMale', 'groupFemale'] as const;

type OneSex = 'MALE' | 'FEMALE';
type Findings = Pick<FittedModel, 'deviance' | 'warnings'>;

function termsOfPart(parameters: LiLeeParameters, sex: OneSex, isGroup: boolean): Terms {
  const { covariance } = parameters;
  const [own, place] = sex === 'MALE' ? [parameters.male, 0] : [parameters.female, 2];
  const { A, B, K, drift, alpha, beta, kappa, constant, persistence } = own;
  const volatility = (series: number): number => Math.sqrt(covariance[series][series]);
  const common = { bx: B, kt: K, drift, volatility: volatility(place) };
  if (isGroup) return { link: 'LOG', ax: A, periods: [common] };
  return {
    link: 'LOG',
    ax: A.map((level, x) => level + alpha[x]),
    periods: [
      { ...common, kt: K.slice(-kappa.length) },
      { bx: beta, kt: kappa, drift: constant, volatility: volatility(place + 1), persistence },
    ],
  };
}

function stationarityWarning({ periods }: Terms): string | false {
  const persistence = periods[1]?.persistence ?? 0;
  return (
    Math.abs(persistence) >= 1 &&
    `kappa's AR(1) is not stationary: its coefficient is ${persistence.toFixed(4)}. The country does not ` +
      'return to the group, so its table and its scenarios move away without limit. Fit other years, ' +
      'or import parameters whose coefficient is between -1 and 1, before pricing on it.'
  );
}

/** `findingsOf` gives what the source of the parameters has to say of each model. */
export function liLeeModels(
  id: string,
  parameters: LiLeeParameters,
  findingsOf: (sex: OneSex, population: LiLeePopulation) => Findings,
): LiLeeModels {
  function modelOf(sex: OneSex, population: LiLeePopulation): FittedModel {
    const isGroup = population === 'GROUP';
    const { ages } = parameters;
    const years = isGroup ? parameters.years : parameters.countryYears;
    const excludedYears = parameters.excludedYears.filter((year) => year >= years.from);
    const terms = termsOfPart(parameters, sex, isGroup);
    const { deviance, warnings } = findingsOf(sex, population);
    const model: FittedModel = {
      id: `${id}${isGroup ? '-GROUP' : ''}-${sex[0]}`,
      kind: 'LI_LEE',
      sex,
      ages,
      years,
      closure: ages.to > KANNISTO_AGES.to ? 'NONE' : 'KANNISTO',
      ...(excludedYears.length > 0 && { excludedYears }),
      deviance,
      terms,
      liLee: { population, parameters },
      warnings,
    };
    const own = [stationarityWarning(terms), risingWarning(model)];
    return { ...model, warnings: [...own.filter((warning) => warning !== false), ...warnings] };
  }
  return {
    parameters,
    male: modelOf('MALE', 'COUNTRY'),
    female: modelOf('FEMALE', 'COUNTRY'),
    groupMale: modelOf('MALE', 'GROUP'),
    groupFemale: modelOf('FEMALE', 'GROUP'),
  };
}

/** Published parameters come with no deaths, so there is no deviance to add up. */
export function importLiLee(id: string, given: GivenLiLeeParameters): LiLeeModels {
  const parameters = checkedParameters(given);
  const warnings = consistencyWarnings(parameters);
  return liLeeModels(id, parameters, () => ({ deviance: 0, warnings }));
}
