import { Ctx, ID, Resolver, Root } from 'type-graphql';
import { erasePortfolio, hashOfPortfolio } from '../../services/erasure';
import { Arg, Field, FieldResolver, Mutation, ObjectType, OPTIONAL } from '../common/decorators';
import type { Context } from '../context';
import { PortfolioType } from './portfolio';

@ObjectType('PortfolioErasure', 'What is left of a portfolio whose rows were erased.')
class PortfolioErasureType {
  @Field(() => PortfolioType, 'The portfolio, with its name, hash and totals.')
  portfolio!: PortfolioType;

  @Field(() => [String], 'Where its rows may survive, backups apart, and how to remove them.')
  remainingCopies!: readonly string[];
}

@Resolver(() => PortfolioType)
export class ErasureResolver {
  @FieldResolver(
    () => String,
    'When its rows were erased, as an ISO 8601 time in UTC. Null while it has them.',
    OPTIONAL,
  )
  erasedAt(@Root() { record }: PortfolioType): string | null {
    return record.erasure?.erasedAt ?? null;
  }

  @FieldResolver(
    () => String,
    "The SHA-256 of its rows, in hexadecimal, as in a saved quote's sources. It outlasts an erasure.",
  )
  sha256(@Root() { record }: PortfolioType, @Ctx() { catalogue }: Context): Promise<string> {
    return hashOfPortfolio(catalogue, record);
  }

  @Mutation(
    () => PortfolioErasureType,
    "Erases a portfolio's rows, segments and warnings for good, even under a saved quote or a deal. " +
      'Its name, hash, totals, quotes and entries stay. Whatever needs the rows, such as a replay, ' +
      'then fails with ERASED.',
  )
  async erasePortfolio(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The portfolio's id.") id: string,
  ): Promise<PortfolioErasureType> {
    const { portfolio, remainingCopies } = await erasePortfolio(catalogue, id);
    return { portfolio: new PortfolioType(portfolio), remainingCopies };
  }
}
