import { badField } from '../core/common/errors';
import { selectAwaitedUploads } from '../store/repositories/jobs';
import type { Upload } from '../store/uploads';
import type { Catalogue } from './catalogue';
import { checkMayWrite } from './keys';

/** Whoever has an upload's id can read it, so a read key may not list them. */
export function listUploads({ desk, caller }: Catalogue): Promise<Upload[]> {
  checkMayWrite(caller, 'The query uploads');
  return desk.uploads.list();
}

export async function deleteUpload({ desk, caller }: Catalogue, id: string): Promise<string> {
  await desk.uploads.pathOf(id);
  if ((await selectAwaitedUploads(desk.db, caller.attempt?.jobId)).includes(id)) {
    throw badField(
      'id',
      `: a job that has not ended needs upload "${id}". Wait, or call cancelJob first.`,
      'IN_USE',
    );
  }
  await desk.uploads.remove(id);
  return id;
}
