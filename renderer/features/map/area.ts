import { fixed, grouped } from '../../../main/text/format'

export function area(cells: number, resolution: number): string {
  const squareMetres = cells * resolution ** 2
  return `${squareMetres < 1000 ? fixed(squareMetres, squareMetres < 10 ? 2 : 1) : grouped(squareMetres)} m²`
}
