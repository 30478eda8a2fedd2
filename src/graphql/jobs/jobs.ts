import type { GraphQLResolveInfo } from 'graphql';
import { Args, Ctx, Float, ID, Info, Resolver, Root } from 'type-graphql';
import {
  cancelJob,
  deleteJob,
  getJob,
  KEPT_DAYS,
  listJobs,
  type Operation,
  pageOfJobs,
  resultOf,
  submitJob,
} from '../../services/jobs/jobs';
import type { Page } from '../../services/paging';
import type { JobRecord } from '../../store/repositories/jobs';
import type { JobStatus } from '../../store/schema';
import {
  Arg,
  enumOf,
  Field,
  FieldResolver,
  Mutation,
  ObjectType,
  OPTIONAL,
  Query,
} from '../common/decorators';
import { JsonObjectScalar } from '../common/json-object';
import { checkedPage, NewestFirstArgs, PageArgs, PageQuery } from '../common/paging';
import type { Context } from '../context';
import { checkJob } from './job-check';

const JobStatusEnum = enumOf<JobStatus>('JobStatus', 'Where a job stands.', {
  QUEUED: 'It waits for its turn. A job interrupted by a restart comes back here.',
  RUNNING: 'It is being computed.',
  SUCCEEDED: 'It has ended, and `result` has its `data`.',
  FAILED: 'It has ended, and `result` has `errors`, with any `data` that could be computed.',
  CANCELLED: 'It was cancelled, and has stored nothing.',
});

@ObjectType(
  'Job',
  `An operation that runs by itself, and outlives its client and a restart of the server. It is kept for ${KEPT_DAYS} days after it ends.`,
)
class JobType {
  @Field(() => ID, "The job's id.")
  id!: string;

  @Field(() => JobStatusEnum, 'Where it stands.')
  status!: JobStatus;

  @Field(
    () => Float,
    'An estimate of the share done, from 0 to 1. It is 1 only on success, and falls only at a restart.',
  )
  progress!: number;

  @Field(() => String, 'When it was submitted, as an ISO 8601 time in UTC.')
  createdAt!: string;

  @Field(() => String, 'When it last started. Null while it waits.', OPTIONAL)
  startedAt!: string | null;

  @Field(() => String, 'When it ended. Null until then.', OPTIONAL)
  finishedAt!: string | null;
}

const JobId = (): ParameterDecorator =>
  Arg('id', () => ID, 'The id that submitJob gave.') as ParameterDecorator;

@Resolver(() => JobType)
export class JobResolver {
  @PageQuery(() => JobType, 'Job', 'The jobs that this key may see')
  jobPage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<JobType>> {
    return pageOfJobs(catalogue.desk, catalogue.caller, page);
  }

  @Query(() => JobType, 'One job. An unknown id gives null and a NOT_FOUND error.', OPTIONAL)
  job(@Ctx() { catalogue: { desk, caller } }: Context, @JobId() id: string): Promise<JobType> {
    return getJob(desk, caller, id);
  }

  @Query(() => [JobType], 'The jobs, newest first. A read key sees only those that it submitted.')
  jobs(
    @Ctx() { catalogue: { desk, caller } }: Context,
    @Args(() => NewestFirstArgs) page: NewestFirstArgs,
  ): Promise<JobType[]> {
    return listJobs(desk, caller, checkedPage(page));
  }

  @FieldResolver(
    () => JsonObjectScalar,
    "The operation's answer, with `data` and `errors` as /graphql would send them. Null until the job has succeeded or failed.",
    OPTIONAL,
  )
  result(@Root() job: JobRecord, @Ctx() { catalogue }: Context): Promise<string | null> {
    return resultOf(catalogue.desk.db, job);
  }

  @Mutation(
    () => JobType,
    'Queues any query or mutation as a job, to run with the rights of this key. A read key may ' +
      'submit a query. Follow it with the query `job` or the subscription `jobProgress`.',
  )
  submitJob(
    @Ctx() context: Context,
    @Info() { schema }: GraphQLResolveInfo,
    @Arg('query', () => String, 'The GraphQL document, as it would be sent to /graphql.')
    query: string,
    @Arg('variables', () => JsonObjectScalar, 'Its variables.', OPTIONAL) json?: string,
    @Arg('operationName', () => String, 'The operation to run, if there are several.', OPTIONAL)
    operationName?: string,
  ): Promise<JobType> {
    const { catalogue, limits } = context;
    const variables = json === undefined ? json : (JSON.parse(json) as Operation['variables']);
    const operation = { query, variables, operationName };
    checkJob(schema, operation, context);
    return submitJob(catalogue, operation, limits);
  }

  @Mutation(
    () => JobType,
    'Stops a job. One that has ended, or has already changed the store, is left as it is: see `status`.',
  )
  cancelJob(
    @Ctx() { catalogue: { desk, caller } }: Context,
    @JobId() id: string,
  ): Promise<JobType> {
    return cancelJob(desk, caller, id);
  }

  @Mutation(() => ID, 'Deletes a job that has ended, with its result, and returns its id.')
  deleteJob(@Ctx() { catalogue: { desk, caller } }: Context, @JobId() id: string): Promise<string> {
    return deleteJob(desk, caller, id);
  }
}
