import { Ctx, ID, Int, Resolver } from 'type-graphql';
import { deleteUpload, listUploads } from '../../services/uploads';
import { Arg, Field, Mutation, ObjectType, Query } from '../common/decorators';
import type { Context } from '../context';

@ObjectType('Upload', 'A file that was sent to POST /uploads, and waits to be imported.')
class UploadType {
  @Field(() => ID, 'What POST /uploads returned as `uploadId`.')
  id!: string;

  @Field(() => Int, 'Its size, in bytes.')
  bytes!: number;

  @Field(() => String, 'When its last byte arrived, as an ISO 8601 time in UTC.')
  createdAt!: string;
}

@Resolver()
export class UploadResolver {
  @Query(() => [UploadType], 'The uploads not yet imported, newest first. It needs a write key.')
  uploads(@Ctx() { catalogue }: Context): Promise<UploadType[]> {
    return listUploads(catalogue);
  }

  @Mutation(() => ID, 'Deletes an upload that no job is waiting to read, and returns its id.')
  deleteUpload(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, 'What POST /uploads returned as `uploadId`.') id: string,
  ): Promise<string> {
    return deleteUpload(catalogue, id);
  }
}
