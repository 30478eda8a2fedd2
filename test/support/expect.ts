export function expectNear(actual, expected, tolerance) {
  if (!(Math.abs(Number(actual) - expected) <= tolerance)) {
    throw new Error(`${actual} is not within ${tolerance} of ${expected}`);
  }
}

export function expectRelative(actual, expected, tolerance) {
  expectNear(actual, expected, tolerance * Math.abs(expected));
}

export function expectAllNear(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  Array.from(expected).forEach((value, i) => expectNear(actual[i], value, tolerance));
}

export function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

export const total = (values) => Array.from(values).reduce((sum, value) => sum + Number(value), 0);
