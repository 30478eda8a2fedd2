/** The causes that a program can branch on. docs/api.md explains each. */
export type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'NOT_FOUND'
  | 'ALREADY_EXISTS'
  | 'IN_USE'
  | 'ERASED'
  | 'OUTSIDE_TABLE'
  | 'INVALID_FILE'
  | 'INVALID_ROWS'
  | 'FIT_FAILED'
  | 'LIMIT_EXCEEDED'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'RATE_LIMITED'
  | 'BUSY'
  | 'CANCELLED'
  | 'INTERRUPTED'
  | 'STORAGE_FULL'
  | 'UNAVAILABLE';

export interface RowProblem {
  readonly line: number;
  readonly column?: string;
  readonly message: string;
}

/** The way down to an input, such as ['swap', 'corridor', 'detachment'] or ['hedges', 0, 'swap']. */
export type InputPath = readonly (string | number)[];

/** A longer message is quoting a file. One with `problems` lists a hundred of them. */
const LONGEST_MESSAGE = 5000;

/** A text of more than `most` characters keeps only its ends, where a message has its place and remedy. */
export function abridge(text: string, most = LONGEST_MESSAGE): string {
  if (text.length <= most) return text;
  const kept = Math.min(most / 5, 300);
  const gap = `[${(text.length - 2 * kept).toLocaleString('en')} characters left out]`;
  // Joining copies the ends, which as slices would keep the whole text in memory.
  return [text.slice(0, kept), gap, text.slice(-kept)].join(' ');
}

/** A fault in what the user gave. Its message names the place, the cause and the remedy. */
export class DeskError extends Error {
  override readonly name = 'DeskError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly problems?: readonly RowProblem[],
    /** The input at fault, where there is one. */
    readonly inputPath?: InputPath,
  ) {
    super(abridge(message, LONGEST_MESSAGE * (problems ? 20 : 1)));
  }
}

/** Reads a name such as hedges[0].swap. Undefined for a phrase. */
export function pathOf(name: string | undefined): InputPath | undefined {
  if (name === undefined || !/^[a-z]\w*(\.\w+|\[\d+\])*$/.test(name)) return undefined;
  return name.match(/\w+/g)?.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
}

/** `input` names the input at fault, for a message that does not open with it. */
export function badInput(message: string, input?: string): DeskError {
  return new DeskError('BAD_USER_INPUT', message, undefined, pathOf(input));
}

/** An error about one input. `complaint` follows its name: "is 3, but ..." or ": no table ...". */
export function badField(
  name: string,
  complaint: string,
  code: ErrorCode = 'BAD_USER_INPUT',
): DeskError {
  const message = `${name}${complaint.startsWith(':') ? '' : ' '}${complaint}`;
  return new DeskError(code, message, undefined, pathOf(name));
}

export function idTaken(message: string): DeskError {
  return new DeskError('ALREADY_EXISTS', message, undefined, ['id']);
}

/** Where an error arose: what its message is to open with, and the input that its path is inside. */
export interface Place {
  readonly label?: string;
  readonly input?: string;
}

export function placed(error: unknown, { label, input }: Place): unknown {
  if (!(error instanceof DeskError)) return error;
  const { code, message, problems, inputPath } = error;
  const outer = pathOf(input);
  return new DeskError(
    code,
    label === undefined ? message : `${label}: ${message}`,
    problems,
    outer ? [...outer, ...(inputPath ?? [])] : inputPath,
  );
}

/** Runs `work`, and says of any user error in it where it arose. */
export function at<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, place);
  }
}

/** The first few items of a list for a message, and how many were left out. */
export function listSome(items: readonly string[], most: number, separator = ', '): string {
  const shown = items.slice(0, most).join(separator);
  return items.length > most ? `${shown}${separator}and ${items.length - most} more` : shown;
}

export function describeProblem({ line, message }: RowProblem): string {
  return `line ${line}: ${message}`;
}

export function invalidRows(subject: string, problems: readonly RowProblem[], remedy = ''): Error {
  const count = new Set(problems.map(({ line }) => line)).size;
  const lines = problems.map(describeProblem);
  return new DeskError(
    'INVALID_ROWS',
    `${subject} has ${count} bad ${count === 1 ? 'row' : 'rows'}.${remedy}\n` +
      listSome(lines, 100, '\n'),
    problems,
  );
}
