import { pauseIfDue } from '../compute/event-loop';
import { currentBudget } from '../compute/request-budget';

/** Writing out fewer values takes less than a slice of the event loop. */
const MOST_VALUES_AT_ONCE = 20_000;
const PARTS_AT_ONCE = 200;

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

function* partsOf(value: unknown): Generator<string> {
  if (!isNested(value) || !Object.values(value).some(isNested)) {
    yield JSON.stringify(value) ?? 'null';
    return;
  }
  const isList = Array.isArray(value);
  let separator = isList ? '[' : '{';
  for (const [key, member] of Object.entries(value)) {
    if (member === undefined && !isList) continue;
    yield isList ? separator : `${separator}${JSON.stringify(key)}:`;
    yield* partsOf(member);
    separator = ',';
  }
  yield isList ? ']' : '}';
}

/** What JSON.stringify gives for plain data, with other requests served meanwhile. */
export async function jsonInSlices(value: unknown): Promise<string> {
  const parts: string[] = [];
  let text = '';
  for (const part of partsOf(value)) {
    if (parts.push(part) < PARTS_AT_ONCE) continue;
    text += parts.splice(0).join('');
    await pauseIfDue();
  }
  return text + parts.join('');
}

export async function answerText(answer: unknown): Promise<string> {
  const isLarge = (currentBudget()?.answerValues ?? 0) > MOST_VALUES_AT_ONCE;
  return `${isLarge ? await jsonInSlices(answer) : JSON.stringify(answer)}\n`;
}
