import type { Page } from 'playwright-core'

export type Rgb = [number, number, number]
export interface Box {
  x: number
  y: number
  width: number
  height: number
}

/** The share of a part of the window that has each colour, from a screenshot: what the user sees. */
export async function colourShares<Name extends string>(page: Page, clip: Box, colours: Record<Name, Rgb>) {
  const png = (await page.screenshot({ clip })).toString('base64')
  const shares = await page.evaluate(
    async ([png, wanted]) => {
      const bytes = Uint8Array.from(atob(png), (letter) => letter.charCodeAt(0))
      const image = await createImageBitmap(new Blob([bytes]))
      const pen = new OffscreenCanvas(image.width, image.height).getContext('2d')!
      pen.drawImage(image, 0, 0)
      const { data } = pen.getImageData(0, 0, image.width, image.height)
      return wanted.map(([name, rgb]) => {
        let found = 0
        for (let at = 0; at < data.length; at += 4)
          if (rgb.every((value, channel) => Math.abs(data[at + channel] - value) <= 3)) found++
        return [name, found / (data.length / 4)]
      })
    },
    [png, Object.entries<Rgb>(colours)] as const,
  )
  return Object.fromEntries(shares) as Record<Name, number>
}
