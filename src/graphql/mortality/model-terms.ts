import { Float } from 'type-graphql';
import { Field, ObjectType, OPTIONAL } from '../common/decorators';
import { RangeType } from '../common/shared-types';

@ObjectType(
  'PeriodTerm',
  "b(age) k(year), in the unit of the model's link. k is a random walk with drift, or an AR(1).",
)
class PeriodTermType {
  @Field(() => [Float], 'The sensitivity to k, for each age fitted.')
  bx!: readonly number[];

  @Field(() => [Float], 'k for each year. An excluded year has the value expected of the walk.')
  kt!: readonly number[];

  @Field(() => Float, 'The mean change of k, per year. For an AR(1), its constant.')
  drift!: number;

  @Field(
    () => Float,
    "The sample deviation of k's yearly changes, less chance in the deaths where a warning says so. In Li-Lee, the deviation of its yearly error.",
  )
  volatility!: number;

  @Field(
    () => Float,
    "For Li-Lee's kappa, an AR(1): the fraction of k that the next year keeps. Null for a random walk.",
    OPTIONAL,
  )
  persistence?: number;
}

@ObjectType('CohortTerm', "g(year of birth), in the unit of the model's link.")
class CohortTermType {
  @Field(() => RangeType, 'The years of birth estimated.')
  births!: RangeType;

  @Field(() => [Float], 'g for each of them.')
  gc!: readonly number[];

  @Field(
    () => Float,
    "The fraction of g's gap to its own straight line that each further cohort is projected to keep.",
  )
  persistence!: number;
}

@ObjectType('ModelTerms', 'ln mu, or logit q, = ax + the period terms + the cohort term.')
export class ModelTermsType {
  @Field(
    () => [Float],
    'The level for each age fitted. Empty for CBD and M7, unless `trendFromAge` is above the first age.',
  )
  ax!: readonly number[];

  @Field(() => [PeriodTermType], 'One term for each k. Their changes are correlated in scenarios.')
  periods!: readonly PeriodTermType[];

  @Field(() => CohortTermType, 'Null for a model with no cohort effect.', OPTIONAL)
  cohort?: CohortTermType;
}
