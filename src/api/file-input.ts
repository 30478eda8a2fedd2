import { ID } from 'type-graphql';
import { badInput } from '../common/errors';
import { checkExactlyOne } from '../common/rules';
import type { FileSource } from '../files/text';
import type { Uploads } from '../store/uploads';
import { Field, InputType, OPTIONAL } from './decorators';

@InputType(
  'FileInput',
  'A file. Give exactly one of `text`, `base64` and `uploadId`. Send a large one first with ' +
    '`curl --data-binary @FILE http://127.0.0.1:4000/uploads`, which answers with its `uploadId`.',
)
export class FileInput {
  @Field(() => String, "The file's name, which messages use.")
  name!: string;

  @Field(() => String, 'The content, as text.', OPTIONAL)
  text?: string;

  @Field(() => String, "The file's bytes, in base64.", OPTIONAL)
  base64?: string;

  @Field(() => ID, 'What POST /uploads returned. An import that succeeds uses it up.', OPTIONAL)
  uploadId?: string;
}

async function sourceOf(file: FileInput, uploads: Uploads): Promise<FileSource> {
  const { name, text, base64 = '', uploadId } = file;
  checkExactlyOne(`file "${name}"`, { text, base64: file.base64, uploadId });
  if (text !== undefined) return { name, text };
  if (uploadId !== undefined) return { name, path: await uploads.pathOf(uploadId) };
  // Node would skip the characters it does not know, and so change the file.
  if (/[^\w+/=\s-]|=\s*[^=\s]/.test(base64)) {
    throw badInput(`file "${name}": base64 is not valid base64. Encode the bytes, or use text.`);
  }
  return { name, bytes: Buffer.from(base64, 'base64') };
}

/** Runs an import on the files. Uploads are kept if it fails, so that it can be tried again. */
export async function withFiles<T>(
  files: readonly FileInput[],
  uploads: Uploads,
  work: (sources: FileSource[]) => Promise<T>,
): Promise<T> {
  const result = await work(await Promise.all(files.map((file) => sourceOf(file, uploads))));
  for (const { uploadId } of files) if (uploadId !== undefined) await uploads.remove(uploadId);
  return result;
}
