import { expect, test } from 'vitest'
import { LENGTH_UNITS, parseQuantity } from '../../renderer/lib/quantity'

test.each([
  ['42', 0.042],
  [' 12,5 ', 0.0125],
  ['0,125 m', 0.125],
  ['−3 cm', -0.03],
  ['2"', 0.0508],
  ['3 1/4 in', 0.08255],
  ['-1/2 inch', -0.0127],
  ['1e3', 1],
])('%s in a millimetre field is %d m', (typed, value) => {
  expect(parseQuantity(typed, 'mm', LENGTH_UNITS)).toEqual({ value })
})

test.each(['', 'abc', '1,234', '1.234,5', '1 234', '3 ft', '1/0', '12 constructor'])(
  '"%s" is refused',
  (typed) => {
    expect(parseQuantity(typed, 'mm', LENGTH_UNITS)).toHaveProperty('problem')
  },
)
