/**
 * Finds, by bisection, the first index at which a test holds. The test must then hold for all later indices too.
 * @param {number} length It is returned if the test holds nowhere.
 * @param {(index: number) => boolean} holds
 */
export function firstWhere(length, holds) {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
